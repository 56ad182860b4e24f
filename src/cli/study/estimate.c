#include "cli/study/estimate.h"

enum { LARGEST_BY_SERIES = 300, NEWTON_STEPS = 8 };

void moments_add(struct moments *moments, double value)
{
    if (isnan(value))
        return;
    moments->count++;
    if (isinf(value)) {
        moments->infinite += value;
        return;
    }
    double change = value - moments->mean;
    moments->mean += change / (double)moments->count;
    moments->squares += change * (value - moments->mean);
}

struct estimate moments_estimate(const struct moments *moments)
{
    struct estimate estimate = {moments->count, NAN, NAN, NAN, NAN};
    if (moments->count > 0)
        estimate.mean = moments->mean + moments->infinite;
    if (moments->count < 2 || moments->infinite != 0)
        return estimate;
    double runs = (double)moments->count;
    estimate.deviation = sqrt(moments->squares / (runs - 1));
    double margin = student_95(moments->count - 1) * estimate.deviation / sqrt(runs);
    estimate.low = estimate.mean - margin;
    estimate.high = estimate.mean + margin;
    return estimate;
}

/* Cornish and Fisher's expansion about the normal quantile. Past LARGEST_BY_SERIES it errs by under 1e-12. */
static double by_expansion(double freedom)
{
    const double z = 1.959963984540054, s = z * z;
    const double terms[] = {(s + 1) / 4, ((5 * s + 16) * s + 3) / 96,
                            (((3 * s + 19) * s + 17) * s - 15) / 384,
                            ((((79 * s + 776) * s + 1482) * s - 1920) * s - 945) / 92160};
    return z * (1 + (terms[0] + (terms[1] + (terms[2] + terms[3] / freedom) / freedom) / freedom) / freedom);
}

/* With t = sqrt(freedom) * tan(angle), the density is a power of the cosine, which integrates by parts. */
static double newton_step(double angle, uint64_t freedom)
{
    double sine = sin(angle), cosine = cos(angle);
    bool is_odd = freedom % 2;
    double part = is_odd ? angle : sine, whole = is_odd ? M_PI_2 : 1, density = is_odd ? 1 : cosine;
    for (uint64_t power = is_odd ? 2 : 3; power < freedom; power += 2) {
        double n = (double)power;
        part = (density * cosine * sine + (n - 1) * part) / n;
        whole *= (n - 1) / n;
        density *= cosine * cosine;
    }
    return angle - (part - 0.95 * whole) / density;
}

double student_95(uint64_t freedom)
{
    double t = by_expansion((double)freedom), root = sqrt((double)freedom);
    if (freedom > LARGEST_BY_SERIES)
        return t;
    double angle = atan(t / root);
    for (int step = 0; step < NEWTON_STEPS; step++)
        angle = newton_step(angle, freedom);
    return root * tan(angle);
}
