// Joins a program's object file with the runtime, into an executable or a library.
#pragma once

#include "driver/outputs.h"

// Each makes `draft`, which is the last of the outputs.
bool link_executable(Outputs *outputs, Text object_file, const char *draft);
bool link_shared(Outputs *outputs, Text object_file, const char *draft);
bool link_library(Outputs *outputs, Text object_file, const char *draft);
