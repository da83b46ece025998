// The printers that gdb loads for the programs that `run -g` compiles. Nothing here refers to them: the section's name
// is what gdb looks for.
__attribute__((used, retain, section(".debug_gdb_scripts"))) static const char script[] = {
#include "gdb_script.inc"
};
