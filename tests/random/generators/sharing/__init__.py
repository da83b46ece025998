"""Programs about sharing: a change to a struct must show through every reference to it, and through nothing else.

The compiler decides for a whole type which of its holders can do without references, and one careless use would
decide it for all. So each scene has struct types of its own, and takes only a few steps.
"""
