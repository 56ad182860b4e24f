/* Text files as people save them: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any
 * line ending. */
#ifndef DOHS_BASE_TEXT_H
#define DOHS_BASE_TEXT_H

#include "base/error.h"
#include "base/pool.h"

#define MAX_TEXT_SIZE (UINT64_C(1) << 30)

struct text_reader {
    const char *kind; /* "partition", "parameter", ...: what messages call the file */
    const char *path;
    struct pool *pool;
    struct error *error;
    uint32_t most_mebibytes; /* a limit below MAX_TEXT_SIZE, or 0 */
    char *text;              /* all of it, as UTF-8; it lasts as long as the pool */
    char *next;              /* what has not been read, past any byte-order mark */
    uint32_t line;
    uint32_t version; /* that the file has said it has, if its kind has versions; else 0 */
    bool failed;
};

/* Given kind, path, pool and error, reads and decodes the file. It never jumps to pool->exhausted. */
bool text_open(struct text_reader *reader);
/* The next line that is neither blank nor a '#' comment, from its first word on, cut out in place. NULL at
 * the end, or with failed set. */
char *text_take_line(struct text_reader *reader);
/* Reports bad usage at the current line, and returns false. */
DOHS_PRINTF(2) bool text_fail(struct text_reader *reader, const char *format, ...);

/* Bytes of the space, tab or no-break space that text starts with, else 0. */
static inline size_t text_blank(const char *text)
{
    if (*text == ' ' || *text == '\t')
        return 1;
    return text[0] == '\xC2' && text[1] == '\xA0' ? 2 : 0;
}

static inline char *text_skip_blanks(char *at)
{
    while (text_blank(at))
        at += text_blank(at);
    return at;
}

#endif
