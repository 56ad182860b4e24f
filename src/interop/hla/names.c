#include "interop/hla/names.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"

bool names_next(const char **list, char item[HLA_ITEM_SIZE])
{
    if (!*list)
        return false;
    const char *start = *list + strspn(*list, ", ");
    size_t length = strcspn(start, ",");
    *list = start + length;
    while (length && start[length - 1] == ' ')
        length--;
    length = length < HLA_ITEM_SIZE ? length : HLA_ITEM_SIZE - 1;
    memcpy(item, start, length);
    item[length] = '\0';
    return length;
}

bool names_have(const char *list, const char *name)
{
    for (char item[HLA_ITEM_SIZE]; names_next(&list, item);)
        if (strcmp(item, name) == 0)
            return true;
    return false;
}

bool names_add(char **list, const char *name)
{
    char *longer;
    if (names_have(*list, name))
        return true;
    if (asprintf(&longer, "%s%s%s", *list ? *list : "", *list ? "," : "", name) < 0)
        return false;
    free(*list);
    *list = longer;
    return true;
}

bool check_federate_name(const char *name, const char *of, struct error *error)
{
    size_t length = name ? strlen(name) : 0;
    bool is_fit = length && length <= HLA_MAX_NAME && name[0] != ' ' && name[length - 1] != ' ';
    for (size_t i = 0; is_fit && i < length; i++)
        is_fit = name[i] >= ' ' && name[i] <= '~' && name[i] != ',';
    return is_fit ||
           error_set(error, DOHS_USAGE,
                     "the name of %s must be 1 to %d printable ASCII characters, with no comma and no "
                     "space at either end, not '%.80s'",
                     of, HLA_MAX_NAME, name ? name : "");
}

/* The rules of IEEE 1516.2, within ASCII. Such a name needs no escape in XML. */
bool is_class_name(const char *name)
{
    size_t length = strspn(name, LETTERS "0123456789-");
    return strspn(name, LETTERS) && !name[length] && length <= HLA_MAX_NAME &&
           strncasecmp(name, "HLA", 3) != 0 && strcasecmp(name, "NA") != 0;
}
