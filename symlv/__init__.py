"""Qualitative analysis of population models."""
