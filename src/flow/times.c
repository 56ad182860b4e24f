/* Distributions of time. */
#include "flow/part.h"

static const double MAX_PARAMETER = 1e100; /* leaves room to square */

static double draw_normal(dohs_ctx *ctx, double mean, double deviation)
{
    for (;;) { /* the mean is not negative, so at least half of the draws will do */
        double draw = dohs_normal(ctx, mean, deviation);
        if (draw >= 0)
            return draw;
    }
}

static double draw_lognormal(dohs_ctx *ctx, double mean, double deviation)
{
    double variance = 2 * (log(hypot(mean, deviation)) - log(mean));
    return dohs_lognormal(ctx, log(mean) - variance / 2, sqrt(variance));
}

double flow_time_draw(dohs_ctx *ctx, const dohs_flow_time *time)
{
    switch (time->distribution) {
    case DOHS_FLOW_EXPONENTIAL:
        return dohs_exponential(ctx, time->a);
    case DOHS_FLOW_UNIFORM:
        return time->a < time->b ? dohs_between(ctx, time->a, time->b) : time->a;
    case DOHS_FLOW_NORMAL:
        return draw_normal(ctx, time->a, time->b);
    case DOHS_FLOW_TRIANGULAR: /* not even rounding may take it under the lookahead */
        return time->a < time->c ? fmax(time->a, dohs_triangular(ctx, time->a, time->b, time->c)) : time->a;
    case DOHS_FLOW_LOGNORMAL:
        return draw_lognormal(ctx, time->a, time->b);
    case DOHS_FLOW_GAMMA:
        return dohs_gamma(ctx, time->a, time->b);
    case DOHS_FLOW_WEIBULL:
        return dohs_weibull(ctx, time->a, time->b);
    default:
        return time->a;
    }
}

double flow_time_least(const dohs_flow_time *time)
{
    dohs_flow_distribution kind = time->distribution;
    return kind == DOHS_FLOW_FIXED || kind == DOHS_FLOW_UNIFORM || kind == DOHS_FLOW_TRIANGULAR ? time->a : 0;
}

bool flow_time_is_zero(const dohs_flow_time *time)
{
    return time->a == 0 && time->b == 0 && time->c == 0;
}

static bool is_parameter(double value)
{
    return value >= 0 && value <= MAX_PARAMETER;
}

static const char *unless(bool holds, const char *mistake)
{
    return holds ? NULL : mistake;
}

const char *flow_time_mistake(const dohs_flow_time *time)
{
    double a = time->a, b = time->b, c = time->c;
    if (!is_parameter(a) || !is_parameter(b) || !is_parameter(c))
        return "the numbers of a time must be from 0 to 1e100";
    switch (time->distribution) {
    case DOHS_FLOW_FIXED:
        return unless(b == 0 && c == 0, "a fixed time has one number");
    case DOHS_FLOW_EXPONENTIAL:
        return unless(a > 0 && b == 0 && c == 0, "an exponential time has one number, a mean above 0");
    case DOHS_FLOW_UNIFORM:
        return unless(a <= b && c == 0, "a uniform time has a least and a greatest value, in that order");
    case DOHS_FLOW_NORMAL:
        return unless(c == 0, "a normal time has a mean and a deviation");
    case DOHS_FLOW_TRIANGULAR:
        return unless(a <= b && b <= c,
                      "a triangular time has a least value, a mode and a greatest, in that order");
    case DOHS_FLOW_LOGNORMAL:
        return unless(a > 0 && c == 0, "a lognormal time has a mean above 0, and a deviation");
    case DOHS_FLOW_GAMMA:
    case DOHS_FLOW_WEIBULL:
        return unless(a > 0 && b > 0 && c == 0,
                      "a gamma or Weibull time has a shape and a scale, both above 0");
    default:
        return "its time's distribution is not one of dohs_flow_distribution";
    }
}
