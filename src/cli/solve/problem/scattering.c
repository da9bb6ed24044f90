#include "cli/solve/problem/scattering.h"

#include "cli/options/values.h"

#define CONVENTIONS(problem)                                                                       \
    "Time factor exp(-i omega t). " problem                                                        \
    " A plane wave is u_i = exp(i k d.x) with |d| = 1, and a point source is u_i = Phi(|x - z|), " \
    "where Phi(r) is (i/4) H0^(1)(k r) for D = 2 and exp(i k r)/(4 pi r) for D = 3. Far away, "    \
    "u_s = exp(i k |x|) |x|^(-(D-1)/2) u_inf(x/|x|), with x measured from the origin. Angles are " \
    "in degrees: (cos theta, sin theta), or (sin theta cos phi, sin theta sin phi, cos theta). "   \
    "The scattering cross-section is the integral of |u_inf|^2 over all directions. Lengths are "  \
    "in the screen's units, and error estimates are relative."

static const char SOFT_CONVENTIONS[] =
    CONVENTIONS("The total field u_i + u_s vanishes on the screen.");
static const char MEDIUM_CONVENTIONS[] = CONVENTIONS(
    "The total field u = u_i + u_s solves Laplace(u) + k^2 N^2 u = 0 in a medium of refractive "
    "index N, and vanishes on any part without one. A medium absorbs if Im N > 0, and its "
    "absorption cross-section is k Im(N^2) times the integral of |u|^2 over it.");
static const char APERTURE_CONVENTIONS[] =
    CONVENTIONS("The screen is an opening in a rigid plane, and u_s is the diffracted field. The "
                "total field is u_i + its mirror image + u_s in the plane and on the side that the "
                "wave comes from, and u_s beyond. The transmission cross-section is the integral "
                "of |u_inf|^2 over the directions beyond.");

static const ExtraSection ABSORPTION = {"absorption", "absorption_cross_section",
                                        hbem_absorption_cross_sections};
static const ExtraSection TRANSMISSION = {"transmission", "transmission_cross_section",
                                          hbem_transmission_cross_sections};

static Status read_index(Context *context, const Argument *argument, Scattering *scattering,
                         hbem_options *options) {
    double re = 0;
    double im = 0;
    TRY(blame_argument(context, argument, parse_complex(context, argument->value, &re, &im)));
    if (scattering->is_medium) {
        add_note(context,
                 "--index applies only to parts of the screen that have no index of their own");
    }
    scattering->is_medium = true;
    complex_format(re, im, scattering->index);
    return hbem_options_set_index(options, re, im);
}

Status scattering_read(Context *context, const Arguments *arguments, const hbem_screen *screen,
                       Scattering *scattering, hbem_options *options) {
    *scattering = (Scattering){.is_aperture = option_given(arguments, "--aperture"),
                               .is_medium = hbem_screen_has_index(screen),
                               .conventions = SOFT_CONVENTIONS};
    const Argument *index = find_argument(arguments, "--index");
    if (index) {
        TRY(read_index(context, index, scattering, options));
    }
    if (scattering->is_medium) {
        scattering->extra = &ABSORPTION;
        scattering->conventions = MEDIUM_CONVENTIONS;
    }
    if (scattering->is_aperture) {
        scattering->extra = &TRANSMISSION;
        scattering->conventions = APERTURE_CONVENTIONS;
    }
    return hbem_options_set_aperture(options, scattering->is_aperture);
}
