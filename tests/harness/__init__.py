"""Runs programs and compares what they do with what they expect. docs/testing.md describes the formats."""
