/* The distributions beyond those that most events draw from. What each draws from the stream is for good. */
#include "devs/context.h"

#define MAX_POISSON_MEAN 1e15 /* so that every likely result is a whole double */

static struct random *stream(dohs_ctx *ctx, const char *call)
{
    ctx_require_transition(ctx, call);
    return &ctx->simulator->random;
}

static ALWAYS_INLINE void require(dohs_ctx *ctx, const char *call, bool holds, const char *rule, double value)
{
    if (UNLIKELY(!holds || !isfinite(value)))
        dohs_fail(ctx, "%s: %s, not %g", call, rule, isnan(value) ? NAN : value);
}

static void require_range(dohs_ctx *ctx, const char *call, double low, double high)
{
    require(ctx, call, true, "the low end must be finite", low);
    require(ctx, call, high >= low, "the high end must be finite and no less than the low end", high);
    require(ctx, call, true, "the range must have a finite width", high - low);
}

static void require_shape_and_scale(dohs_ctx *ctx, const char *call, double shape, double scale)
{
    require(ctx, call, shape > 0, "the shape must be finite and above 0", shape);
    require(ctx, call, scale >= 0, "the scale must be finite and 0 or more", scale);
}

double dohs_between(dohs_ctx *ctx, double low, double high)
{
    struct random *random = stream(ctx, __func__);
    require_range(ctx, __func__, low, high);
    double value = low + (high - low) * random_uniform(random);
    return LIKELY(value < high) ? value : nextafter(high, low);
}

double dohs_triangular(dohs_ctx *ctx, double low, double mode, double high)
{
    struct random *random = stream(ctx, __func__);
    require_range(ctx, __func__, low, high);
    require(ctx, __func__, low <= mode && mode <= high, "the mode must lie between the two ends", mode);
    double share = random_uniform(random), width = high - low;
    if (width == 0)
        return low;
    double rising = (mode - low) / width;
    if (share < rising)
        return fmin(low + width * sqrt(share * rising), high);
    return fmax(high - width * sqrt((1 - share) * (1 - rising)), low);
}

/* Marsaglia and Tsang's method, for a shape of 1 or more. */
static double gamma_from_one(struct random *random, double shape)
{
    double d = shape - 1.0 / 3, c = 1 / (3 * sqrt(d));
    for (;;) {
        double x = random_normal(random), root = 1 + c * x;
        if (root <= 0)
            continue;
        double v = root * root * root, u = 1 - random_uniform(random);
        if (u < 1 - 0.0331 * x * x * x * x || log(u) < 0.5 * x * x + d * (1 - v + log(v)))
            return d * v;
    }
}

static double standard_gamma(struct random *random, double shape)
{
    if (shape >= 1)
        return gamma_from_one(random, shape);
    double larger = gamma_from_one(random, shape + 1);
    return larger * exp(-random_exponential(random) / shape);
}

double dohs_gamma(dohs_ctx *ctx, double shape, double scale)
{
    struct random *random = stream(ctx, __func__);
    require_shape_and_scale(ctx, __func__, shape, scale);
    return scale * standard_gamma(random, shape);
}

double dohs_erlang(dohs_ctx *ctx, int phases, double mean)
{
    struct random *random = stream(ctx, __func__);
    require(ctx, __func__, phases > 0, "there must be 1 phase or more", phases);
    require(ctx, __func__, mean >= 0, "the mean must be finite and 0 or more", mean);
    return mean / phases * standard_gamma(random, phases);
}

double dohs_lognormal(dohs_ctx *ctx, double mu, double sigma)
{
    struct random *random = stream(ctx, __func__);
    require(ctx, __func__, true, "mu must be finite", mu);
    require(ctx, __func__, sigma >= 0, "sigma must be finite and 0 or more", sigma);
    return exp(mu + sigma * random_normal(random));
}

double dohs_weibull(dohs_ctx *ctx, double shape, double scale)
{
    struct random *random = stream(ctx, __func__);
    require_shape_and_scale(ctx, __func__, shape, scale);
    double standard = pow(random_exponential(random), 1 / shape);
    return scale > 0 ? scale * standard : 0; /* a tiny shape can overflow */
}

/* By Stirling's series where k is large, arranged so that no large terms cancel. */
static double log_poisson_chance(double k, double mean)
{
    int sign;
    if (k < 32)
        return k * log(mean) - mean - lgamma_r(k + 1, &sign);
    double excess = k - mean;
    return excess - k * log1p(excess / mean) - 0.5 * log(2 * M_PI * k) - 1 / (12 * k) + 1 / (360 * k * k * k);
}

/* Hörmann's transformed rejection with squeeze, for a mean of 10 or more. */
static uint64_t large_poisson(struct random *random, double mean)
{
    double b = 0.931 + 2.53 * sqrt(mean), a = -0.059 + 0.02483 * b;
    double hat = 1.1239 + 1.1328 / (b - 3.4), squeeze = 0.9277 - 3.6224 / (b - 2), whole = floor(mean);
    for (;;) {
        double u = random_uniform(random) - 0.5;
        double v = 1 - random_uniform(random), edge = 0.5 - fabs(u);
        if (edge < 0.013 && v > edge)
            continue;
        double k = whole + floor((2 * a / edge + b) * u + (mean - whole) + 0.43);
        if (edge >= 0.07 && v <= squeeze)
            return (uint64_t)k;
        if (k >= 0 && log(v * hat / (a / (edge * edge) + b)) <= log_poisson_chance(k, mean))
            return (uint64_t)k;
    }
}

uint64_t dohs_poisson(dohs_ctx *ctx, double mean)
{
    struct random *random = stream(ctx, __func__);
    require(ctx, __func__, mean >= 0 && mean <= MAX_POISSON_MEAN, "the mean must be from 0 to 1e15", mean);
    if (mean >= 10)
        return large_poisson(random, mean);
    uint64_t arrivals = 0;
    double time = random_exponential(random);
    for (; time < mean; arrivals++)
        time += random_exponential(random);
    return arrivals;
}

bool dohs_bernoulli(dohs_ctx *ctx, double probability)
{
    struct random *random = stream(ctx, __func__);
    require(ctx, __func__, probability >= 0 && probability <= 1, "the probability must be from 0 to 1",
            probability);
    return random_uniform(random) < probability;
}

size_t dohs_choice(dohs_ctx *ctx, const double *weights, size_t count)
{
    struct random *random = stream(ctx, __func__);
    if (!weights || !count)
        dohs_fail(ctx, "dohs_choice: there are no weights to choose by");
    double total = 0;
    size_t last = 0; /* that can be chosen, whatever the rounding */
    for (size_t i = 0; i < count; i++) {
        require(ctx, __func__, weights[i] >= 0, "each weight must be finite and 0 or more", weights[i]);
        total += weights[i];
        last = weights[i] > 0 ? i : last;
    }
    require(ctx, __func__, total > 0, "the sum of the weights must be finite and above 0", total);
    double mark = total * random_uniform(random), passed = 0;
    for (size_t i = 0; i < last; i++) {
        passed += weights[i];
        if (mark < passed)
            return i;
    }
    return last;
}
