"""The command: arguments, output and exit codes. No mathematics, and no SymPy until a command needs it."""

from symlv._cli.app import main

__all__ = ["main"]
