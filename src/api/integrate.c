/* Integrals of the caller's own functions. */
#include <math.h>

#include "api/integral.h"
#include "quadrature/barycentre/barycentre.h"
#include "quadrature/barycentre/chaos_game.h"
#include "quadrature/cubature/adaptive.h"

static double setting_or_nan(Setting setting) {
    return setting.is_set ? setting.value : NAN;
}

static Status by_barycentres(Context *context, Domain *domain, const Integrand *integrand,
                             hbem_integral *integral) {
    TRY(domain_mesh(context, domain));
    const Mesh *x = &domain->x_mesh;
    const Mesh *y = integrand->y_n > 0 ? domain_y_mesh(domain) : NULL;
    double complex value = 0;
    TRY(barycentre_integral(context, x, y, integrand, &value));
    const ErrorBound bound =
        regular_error_bound(x, y, setting_or_nan(domain->options->gradient_bound),
                            setting_or_nan(domain->options->hessian_bound));
    return report_rule(context, value, x->pieces->nodes * (y ? y->pieces->nodes : 1), bound,
                       integral);
}

static Status by_chaos(Context *context, const Domain *domain, const Integrand *integrand,
                       hbem_integral *integral) {
    const ChaosGame game = {domain->x, integrand->y_n > 0 ? domain->y : NULL,
                            domain->options->chaos_samples, domain->options->chaos_seed};
    double complex value = 0;
    double standard_error = NAN;
    TRY(chaos_game_integral(context, &game, integrand, &value, &standard_error));
    const ErrorBound none = {NAN, "the chaos game is random, and has only a standard error"};
    TRY(report_rule(context, value, (double)game.samples, none, integral));
    integral->error_estimate = standard_error;
    return HBEM_OK;
}

static Status to_tolerance(Context *context, const Domain *domain, const Integrand *integrand,
                           hbem_integral *integral) {
    Estimate estimate = {0};
    const Status status =
        integrand->y_n > 0 ? adaptive_double_integral(context, domain->x, domain->y, integrand->f,
                                                      integrand->user, domain->tolerance, &estimate)
                           : adaptive_integral(context, domain->x, integrand->f, integrand->user,
                                               domain->tolerance, &estimate);
    return report_estimate(context, domain, status, &estimate, integral);
}

static Status apply_rule(Context *context, Domain *domain, const Integrand *integrand,
                         hbem_integral *integral) {
    if (!integrand->f) {
        return FAIL(context, HBEM_INVALID_INPUT, "the integrand is NULL");
    }
    if (options_name_mesh(domain->options)) {
        return by_barycentres(context, domain, integrand, integral);
    }
    return domain->options->is_chaos ? by_chaos(context, domain, integrand, integral)
                                     : to_tolerance(context, domain, integrand, integral);
}

hbem_status hbem_integrate(hbem_context *context, const hbem_screen *screen,
                           const hbem_options *options, hbem_integrand f, void *user,
                           hbem_integral *integral) {
    const CallKind kind = {"a single integral", TAKES_CHAOS, TAKES_DERIVATIVE_BOUNDS};
    Domain domain = {0};
    Status status = domain_open(context, &domain, kind, screen, NULL, options, integral);
    if (status == HBEM_OK) {
        status = apply_rule(context, &domain, &(Integrand){f, user, domain.x->n, 0}, integral);
    }
    domain_close(&domain);
    return status;
}

hbem_status hbem_integrate_double(hbem_context *context, const hbem_screen *x_screen,
                                  const hbem_screen *y_screen, const hbem_options *options,
                                  hbem_integrand f, void *user, hbem_integral *integral) {
    const CallKind kind = {"a double integral", TAKES_CHAOS | TAKES_SECOND_WEIGHTS,
                           TAKES_DERIVATIVE_BOUNDS};
    Domain domain = {0};
    Status status = domain_open(context, &domain, kind, x_screen, y_screen, options, integral);
    if (status == HBEM_OK) {
        const Integrand integrand = {f, user, domain.x->n, domain.y->n};
        status = y_screen ? apply_rule(context, &domain, &integrand, integral)
                          : FAIL(context, HBEM_INVALID_INPUT, "the second screen is NULL");
    }
    domain_close(&domain);
    return status;
}
