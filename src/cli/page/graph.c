/* Identifiers are numbers of our own, so the user's text stands only in labels. */
#include "cli/page/graph.h"

#include "cli/page/arrows.h"
#include "cli/page/label.h"
#include "cli/saving.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_BOXES = 1000,
    MOST_LEVELS = 16,
    MANY_ARROWS = 200,
    INDENT = 2
}; /* to spare dot, and the reader */

/* At full effort, dot can take minutes over a few thousand arrows. */
static const char HASTE[] = "  graph [nslimit=1, mclimit=0.1, splines=line];\n";
static const char STYLE[] =
    "  graph [rankdir=LR, labelloc=t, labeljust=l, fontname=Helvetica, fontsize=12, style=rounded,"
    " color=\"#8b94a3\"];\n"
    "  node [shape=box, style=\"filled,rounded\", color=\"#2f6fde\", fillcolor=\"#e8f0fe\","
    " fontname=Helvetica, fontsize=11];\n"
    "  edge [color=\"#5b6472\", arrowsize=0.7, fontname=Helvetica, fontsize=9];\n";
static const char PORT_STYLE[] =
    "shape=cds, style=filled, color=\"#8b94a3\", fillcolor=\"#f1f3f6\", fontsize=9, height=0.3, width=0.3";

struct drawing {
    FILE *out;
    struct outline outline;
    struct arrows *arrows;
    bool has_failed;
};

/* Inside quotes. Graphviz gives a meaning to backslashes and to HTML's entities. */
static void put_text(struct drawing *drawing, const char *text)
{
    json_t *label = label_value(text);
    drawing->has_failed |= !label;
    for (const char *at = label ? json_string_value(label) : ""; *at; at++) {
        if ((unsigned char)*at < ' ' || *at == '\x7f')
            (void)fprintf(drawing->out, "\\\\x%02x", (unsigned)*at);
        else if (*at == '&')
            (void)fputs("&amp;", drawing->out);
        else
            (void)fprintf(drawing->out, "%s%c", strchr("\"\\", *at) ? "\\" : "", *at);
    }
    json_decref(label);
}

/* An open coupled model is a cluster, and no arrow can end on one, so its ports are drawn as nodes. */
static bool is_port_node(const struct drawing *drawing, const struct arrow_end *end)
{
    return drawing->outline.boxes[end->box].child_count > 0;
}

static const struct arrow_end *end_at(const struct drawing *drawing, size_t position)
{
    const struct arrow *arrow = &drawing->arrows->list[position / 2];
    return position % 2 ? &arrow->to : &arrow->from;
}

/* A port is known by the first of the arrows' ends that touches it. */
static size_t port_number(const struct drawing *drawing, const struct arrow_end *end)
{
    size_t position = 0;
    while (arrow_end_compare(end_at(drawing, position), end) != 0)
        position++;
    return position;
}

static void put_ports(struct drawing *drawing, size_t box, int indent)
{
    for (size_t i = 0; i < 2 * drawing->arrows->count; i++) {
        const struct arrow_end *end = end_at(drawing, i);
        if (end->box != box || port_number(drawing, end) != i)
            continue;
        (void)fprintf(drawing->out, "%*sp%zu [label=\"", indent, "", i);
        put_text(drawing, end->port);
        (void)fprintf(drawing->out, "\", %s];\n", PORT_STYLE);
    }
}

static void put_shut_box(struct drawing *drawing, size_t position, int indent)
{
    FILE *out = drawing->out;
    const struct box *box = &drawing->outline.boxes[position];
    const dohs_atomic *type = dohs_component_type(box->first);
    const char *name = dohs_component_name(box->first), *style = "";
    (void)fprintf(out, "%*sb%zu [label=\"", indent, "", position);
    put_text(drawing, name);
    if (box->siblings > 1) {
        (void)fputs(" to ", out);
        put_text(drawing, dohs_component_name(box->last));
    }
    if (!type || box->siblings > 1) {
        (void)fprintf(out, "\\n%zu atomic model%s", box->atomics, box->atomics == 1 ? "" : "s");
        style = ", shape=folder, style=filled";
    } else {
        if (dohs_component_is_array(box->first)) {
            (void)fprintf(out, "[%zu]", box->atomics);
            style = ", shape=box3d, style=filled";
        }
        if (*type->name && strcmp(type->name, name) != 0) {
            (void)fputs("\\n", out);
            put_text(drawing, type->name);
        }
    }
    (void)fprintf(out, "\"%s];\n", style);
}

static void put_inside(struct drawing *drawing, size_t position, int indent)
{
    const struct box *boxes = drawing->outline.boxes, *box = &boxes[position];
    put_ports(drawing, position, indent);
    for (size_t i = box->first_child; i < box->first_child + box->child_count; i++) {
        if (!boxes[i].child_count) {
            put_shut_box(drawing, i, indent);
            continue;
        }
        (void)fprintf(drawing->out, "%*ssubgraph cluster_%zu {\n%*slabel=\"", indent, "", i, indent + INDENT,
                      "");
        put_text(drawing, dohs_component_name(boxes[i].first));
        (void)fputs("\";\n", drawing->out);
        put_inside(drawing, i, indent + INDENT);
        (void)fprintf(drawing->out, "%*s}\n", indent, "");
    }
}

/* Returns the port's name, if the arrow has to show it. */
static const char *put_end(const struct drawing *drawing, const char *prefix, const struct arrow_end *end)
{
    bool is_node = is_port_node(drawing, end);
    (void)fprintf(drawing->out, "%s%c%zu", prefix, is_node ? 'p' : 'b',
                  is_node ? port_number(drawing, end) : end->box);
    return is_node || !end->port ? "" : end->port;
}

static void put_arrow(struct drawing *drawing, const struct arrow *arrow)
{
    const char *from = put_end(drawing, "  ", &arrow->from), *to = put_end(drawing, " -> ", &arrow->to);
    if (*from || *to) {
        (void)fputs(" [label=\"", drawing->out);
        put_text(drawing, from);
        (void)fputs(*from && *to ? " \xE2\x86\x92 " : "", drawing->out);
        put_text(drawing, to);
        (void)fputs("\"]", drawing->out);
    }
    (void)fputs(";\n", drawing->out);
}

static void put_graph(struct drawing *drawing, const char *model)
{
    (void)fprintf(drawing->out, "digraph model {\n%s%s  label=\"", STYLE,
                  drawing->arrows->count > MANY_ARROWS ? HASTE : "");
    put_text(drawing, model);
    if (drawing->arrows->has_more)
        (void)fprintf(drawing->out, " (only the first %d arrows are drawn)", MOST_ARROWS);
    (void)fputs("\";\n", drawing->out);
    put_inside(drawing, 0, INDENT);
    for (size_t i = 0; i < drawing->arrows->count; i++)
        put_arrow(drawing, &drawing->arrows->list[i]);
    (void)fputs("}\n", drawing->out);
}

bool graph_write(const dohs_sim *sim, const char *path, struct error *error)
{
    char *text = NULL;
    size_t size = 0;
    struct drawing drawing = {0};
    bool is_drawn = outline_make(&drawing.outline, dohs_sim_root(sim), MOST_BOXES, MOST_LEVELS) &&
                    (drawing.arrows = arrows_find(&drawing.outline)) &&
                    (drawing.out = open_memstream(&text, &size));
    if (is_drawn) {
        put_graph(&drawing, dohs_sim_model_name(sim));
        drawing.has_failed |= ferror(drawing.out) != 0;
        is_drawn = fclose(drawing.out) == 0 && !drawing.has_failed;
    }
    bool is_saved = is_drawn ? save_file(path, text, size, error) : error_no_memory(error);
    free(text);
    free(drawing.arrows);
    free(drawing.outline.boxes);
    return is_saved;
}
