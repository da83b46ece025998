"""One small program in each language, for tests of what all four have in common."""

GREETING = "¡Olé, señor! “5 €”"

# By extension. Each prints the greeting on a line, and names its variable `año` twice.
PROGRAMS = {
    ".quetzal": f'proc main() {{\n    let año string = "{GREETING}\\n";\n    print(año);\n}}\n',
    ".quoi": f'; Greets.\nstring año = "{GREETING}".\nprint año.\n',
    ".ql": f'// Greets.\nlet año = "{GREETING}";\nputs(año);\n',
    ".bmg": f'# Greets.\naño = "{GREETING}"\nputs <- (año,)\n',
}
