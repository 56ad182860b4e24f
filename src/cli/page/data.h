/* The parts of the page's data, each of a bounded size. web/data.d.ts describes them. */
#ifndef DOHS_CLI_PAGE_DATA_H
#define DOHS_CLI_PAGE_DATA_H

#include "cli/page/label.h"
#include "cli/page/timeline.h"
#include "cli/study/results.h"

enum { PAGE_MOST_STATISTICS = 300, PAGE_MOST_CHARTED = 24 };

json_t *page_statistics(const dohs_sim *sim);
json_t *page_histogram(const dohs_statistic *statistic);
json_t *page_boxes(const dohs_sim *sim);
json_t *page_reticent_types(const dohs_sim *sim);
json_t *page_run(const dohs_sim *sim, const struct timeline *timeline, double speed); /* 0 if unpaced */
json_t *page_study(const struct study_results *study);

#endif
