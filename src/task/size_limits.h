/* The stated limits. Past one, work is refused with ERROR_SIZE and a message that names it. */
#pragma once

enum {
    LIMIT_FILE_BYTES = 256 << 20,
    LIMIT_NESTING = 500, /* brackets in a file or a query */
    LIMIT_OPERATORS = 5000000,
    LIMIT_HORIZON = 10000,
};
