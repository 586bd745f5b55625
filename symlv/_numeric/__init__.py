"""Floating-point work: lambdified formulas, searches, and checks at high precision. It proves nothing."""
