"""The runtime's table of characters, which the scripts of all threads share, has no data race."""

import unittest

from harness import ROOT
from harness.command import CommandTest


SOURCE = r"""#include "runtime/text/string_characters.c"
#include <pthread.h>
#include <stdio.h>

static void *walk(void *right) {
    for (uint32_t code = 0x80; code < 0x80 + 50000; code++) {
        struct { QzBuffer buffer; char bytes[QZ_UTF8_LONGEST]; } text = {{QZ_BUFFER_SPECIAL}};
        QzView found = qz_string_character_from((QzView){&text.buffer, 0, qz_utf8_encode(code, text.bytes)}, 0);
        uint32_t held = qz_utf8_decode(qz_string_bytes(found), found.count);
        *(int *)right += qz_buffer_is_special(found.buffer) && held == code;
    }
    return NULL;
}

const QzAsciiTable qz_ascii_table;

int main(void) {
    pthread_t threads[3];
    int right[3] = {0};
    for (int i = 0; i < 3; i++) pthread_create(&threads[i], NULL, walk, &right[i]);
    for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
    printf("%d\n", right[0] + right[1] + right[2]);
}
"""


class SharedCharacters(CommandTest):
    def build(self, source: str) -> int:
        return self.call("cc", "-D_GNU_SOURCE", "-O1", "-fsanitize=thread", f"-I{ROOT}", "-ffunction-sections",
                         "-Wl,--gc-sections", "-xc", "-", "-o", "threads", input=source).returncode

    def test_threads_fill_it_in_together(self) -> None:
        if self.build("int main(void) { return 0; }") or self.call("./threads").returncode:
            self.skipTest("ThreadSanitizer does not work here")
        self.assertEqual(self.build(SOURCE), 0)
        self.assert_prints(self.call("./threads"), "150000\n")


if __name__ == "__main__":
    unittest.main()
