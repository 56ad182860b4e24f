/* The page is a fixed shell followed by its data, as JSON. The user's text is never markup. */
#include "cli/page/page.h"

#include "cli/page/data.h"
#include "cli/saving.h"

#include <inttypes.h>
#include <stdlib.h>

extern const unsigned char page_shell[]; /* made from web/ by page.am; empty without Chart.js */

enum { DIGITS = 10, MOST_PARAMETERS = 100 };

bool page_is_built_in(void)
{
    return *page_shell != '\0';
}

/* Without a '<', nothing in a script can end it. In JSON one stands only inside a string. */
static int put_json(const char *text, size_t size, void *out)
{
    for (size_t i = 0; i < size; i++)
        (void)(text[i] == '<' ? fputs("\\u003c", out) : fputc(text[i], out));
    return ferror(out) ? -1 : 0;
}

/* Takes over data. */
static bool save_page(const char *path, json_t *data, struct error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = data ? open_memstream(&text, &size) : NULL;
    bool is_made = out &&
                   fprintf(out, "%s<script type=\"application/json\" id=\"data\">\n", page_shell) > 0 &&
                   json_dump_callback(data, put_json, out, JSON_COMPACT | JSON_REAL_PRECISION(DIGITS)) == 0 &&
                   fputs("\n</script>\n</body>\n</html>\n", out) >= 0;
    is_made &= out && fclose(out) == 0;
    json_decref(data);
    bool is_saved = is_made ? save_file(path, text, size, error) : error_no_memory(error);
    free(text);
    return is_saved;
}

static json_t *with_parameter(json_t *parameters, const char *name, const char *value)
{
    if (json_array_size(parameters) == MOST_PARAMETERS)
        return parameters;
    return appended(parameters, json_pack("[oo]", label_value(name), label_value(value)));
}

/* JavaScript would round a large seed. */
static json_t *heading_value(const struct options *options, const char *model, json_t *parameters,
                             bool has_finished)
{
    const struct member members[] = {
        {"version", text_value(dohs_version())},
        {"model", label_value(model ? model : options->model)},
        {"parameters", parameters},
        {"seed", json_sprintf("%" PRIu64, options->seed)},
        {"until", real_value(options->until)},
        {"warmup", real_value(options->warmup)},
        {"finished", json_boolean(has_finished)},
        {NULL, NULL},
    };
    return object_of(members);
}

bool page_write_run(const struct options *options, const dohs_sim *sim, const struct timeline *timeline,
                    bool has_finished, struct error *error)
{
    json_t *parameters = json_array();
    const dohs_parameter *parameter;
    for (size_t i = 0; (parameter = dohs_sim_parameter(sim, i)); i++)
        parameters = with_parameter(parameters, parameter->name, parameter->value);
    json_t *data = heading_value(options, dohs_sim_model_name(sim), parameters, has_finished);
    data = with(data, "run", page_run(sim, timeline, options->realtime));
    data = with(data, "statistics", page_statistics(sim));
    return save_page(options->html, with(data, "boxes", page_boxes(sim)), error);
}

bool page_write_study(const struct options *options, const struct study_results *study, struct error *error)
{
    json_t *parameters = json_array();
    for (size_t i = 0; i < study->parameter_count; i++)
        parameters = with_parameter(parameters, study->parameters[i].name, study->parameters[i].value);
    json_t *data = heading_value(options, study->model, parameters, study->has_finished);
    return save_page(options->html, with(data, "study", page_study(study)), error);
}
