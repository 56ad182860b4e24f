#include "interop/token.h"

#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

enum { LEAST_TOKEN = 8 };

static const char *skip_space(const char *text)
{
    while (text_blank(text) || *text == '\r' || *text == '\n')
        text += text_blank(text) ? text_blank(text) : 1;
    return text;
}

static bool take_word(const char *text, const char *source, char token[TOKEN_SIZE], struct error *error)
{
    const char *start = skip_space(text);
    size_t length = 0;
    while (start[length] > ' ' && start[length] <= '~')
        length++;
    if (length < LEAST_TOKEN || length >= TOKEN_SIZE || *skip_space(start + length))
        return error_set(error, DOHS_USAGE,
                         "the token in %s must be one word of %d to %d printable ASCII characters", source,
                         LEAST_TOKEN, TOKEN_SIZE - 1);
    memcpy(token, start, length);
    token[length] = '\0';
    return true;
}

bool token_read(const char *path, char token[TOKEN_SIZE], struct error *error)
{
    static const char variable[] = "DOHS_GATEWAY_TOKEN";
    *token = '\0';
    path = path ? path : getenv("DOHS_GATEWAY_TOKEN_FILE");
    if (!path) {
        const char *value = getenv(variable);
        return !value || take_word(value, variable, token, error);
    }
    struct pool pool = {0};
    struct text_reader reader = {
        .kind = "token", .path = path, .pool = &pool, .error = error, .most_mebibytes = 1};
    bool is_read = text_open(&reader) && take_word(reader.next, path, token, error);
    pool_fini(&pool);
    return is_read;
}

bool key_create(char key[KEY_SIZE], struct error *error)
{
    unsigned char bytes[KEY_SIZE / 2];
    if (getentropy(bytes, sizeof bytes) != 0)
        return error_set(error, DOHS_FAILED, "no random numbers for a key: %s", strerror(errno));
    for (size_t i = 0; i < sizeof bytes; i++)
        (void)snprintf(key + 2 * i, 3, "%02x", bytes[i]);
    return true;
}
