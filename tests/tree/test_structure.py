"""A type's name means one thing, and no modules include each other."""

import support
from structure import include_circles, types_defined_twice


class Structure(support.TestCase):
    def test_no_type_is_defined_twice(self):
        self.assertEqual(types_defined_twice(support.SOURCE), {})

    def test_there_is_no_include_circle(self):
        self.assertEqual(include_circles(support.SOURCE), [])

    def test_each_form_of_definition_is_seen(self):
        forms = ("typedef struct {\n    int x;\n} A;\nstruct B {\n};\ntypedef enum { X } C;\n"
                 "typedef VECTOR(int) D;\ntypedef void (*E)(int);\ntypedef bool F(int);\n"
                 "typedef struct Opaque Opaque;\n/*\n} Comment;\n*/\n")
        self.write("src/one.c", forms)
        self.write("tui/two.h", forms)
        self.assertEqual(types_defined_twice(self.folder),
                         dict.fromkeys("ABCDEF", ["src/one.c", "tui/two.h"]))

    def test_a_circle_through_sources_and_headers_is_seen(self):
        for name, header in {"a.c": "b", "b.h": "c", "c.c": "a", "d.c": "a", "d.h": "d"}.items():
            self.write(f"src/{name}", f'#include "{header}.h"\n')
        self.assertEqual(include_circles(self.folder), [["src/a", "src/b", "src/c"]])
