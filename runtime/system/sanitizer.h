// What AddressSanitizer must be told of memory that it did not hand out. Without it, these do nothing.
#pragma once

#if defined(__SANITIZE_ADDRESS__)
#define QZ_ADDRESS_SANITIZER
#elif defined(__has_feature)
#if __has_feature(address_sanitizer)
#define QZ_ADDRESS_SANITIZER
#endif
#endif

#ifdef QZ_ADDRESS_SANITIZER
#include <sanitizer/asan_interface.h>
#define QZ_POISONS true
#define QZ_POISON(start, size) __asan_poison_memory_region(start, size)
#define QZ_UNPOISON(start, size) __asan_unpoison_memory_region(start, size)
#else
#define QZ_POISONS false
#define QZ_POISON(start, size) ((void)(start), (void)(size))
#define QZ_UNPOISON(start, size) ((void)(start), (void)(size))
#endif
