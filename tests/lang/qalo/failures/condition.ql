// modes: jit jit-O0
if false { 1 } else if len([]) { 2 } // runtime-error: 24 E0705 a condition must be `true` or `false`, not an int
