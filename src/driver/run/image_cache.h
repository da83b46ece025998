// Keeps images in the user's cache, so that running an unchanged program needs no front end and no optimiser.
#pragma once

#include "driver/run/image.h"
#include "jit/cache.h"

typedef struct {
    Image image;
    Text warnings; // As they were shown.
} CachedImage;

// One program's place in the cache. An edited program takes the place of its earlier self.
typedef struct {
    Compilation *compilation;
    Cache cache;
    Digest key;
} ImageCache;

// For a compilation that has read its source and has its options. `variant` is whatever else the image or the text of
// its warnings depends on.
ImageCache image_cache_open(Compilation *compilation, Cache cache, Text variant);

// Gives false unless there is an image of the source and its imports as they are now.
bool image_cache_get(const ImageCache *cache, CachedImage *cached);

void image_cache_put(const ImageCache *cache, const CachedImage *cached);
