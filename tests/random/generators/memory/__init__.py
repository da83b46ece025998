"""Programs about memory: what they read must have stayed alive, and in its place, while they allocated.

They keep to what means the same in all four languages, so each scene is written once, and a `Dialect` spells it.
"""
