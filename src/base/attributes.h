/* What the compiler is told about a function, for its warnings. */
#pragma once

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))
#define MUST_CHECK __attribute__((warn_unused_result))
#define NEVER_NULL __attribute__((returns_nonnull))
/* For a body that is to be compiled again for each constant that it is called with. */
#define ALWAYS_INLINE inline __attribute__((always_inline))
