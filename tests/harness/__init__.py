"""Runs programs and compares what they do with what they expect. docs/testing.md describes the formats."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
