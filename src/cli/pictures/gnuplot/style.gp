if (!exists("format")) { format = "png" }   # png, pdf or svg
if (!exists("dpi")) { dpi = 180 }          # for png
font = "Sans,10"
stretch = 1   # above 1, small magnitudes get more of the colours
magnitude_palette = "defined (0 '#440154', 1 '#472c7a', 2**stretch '#3b518b', \
    3**stretch '#2c718e', 4**stretch '#21908d', 5**stretch '#27ad81', \
    6**stretch '#5cc863', 7**stretch '#aadc32', 8**stretch '#fde725')"
signed_palette = "defined (0 '#2166ac', 1 '#67a9cf', 2 '#d1e5f0', 3 '#ffffff', \
    4 '#fddbc7', 5 '#ef8a62', 6 '#b2182b')"

set encoding utf8
set minussign
set linetype 1 linecolor "#0072b2" linewidth 1.5 pointtype 7 pointsize 0.5
set linetype 2 linecolor "#d55e00" linewidth 1.5 pointtype 5 pointsize 0.5
set linetype 3 linecolor "#009e73" linewidth 1.5 pointtype 9 pointsize 0.6
set linetype 4 linecolor "#cc79a7" linewidth 1.5 pointtype 13 pointsize 0.6
line_width(samples) = samples > 1500 ? 0.9 : 1.5   # or fine structure runs together
grid_style = "linetype 1 linecolor '#d9d9d9' linewidth 0.6"
key_below = "below Left reverse samplen 2 height 1.6"
read_csv = "reset; set datafile separator ','; set datafile nofpe_trap"   # for speed
common = read_csv . "; set zero 1e-300; set angles degrees; \
    set tics out nomirror scale 0.6; set border linewidth 0.8; unset key; \
    set palette " . magnitude_palette

# `eval figure(FILE, WIDTH, HEIGHT)` starts a picture. Sizes are in inches.
terminal(w, h) = format eq "pdf" ? sprintf("pdfcairo size %f, %f fontscale 0.7", w, h) \
    : format eq "svg" ? sprintf("svg size %d, %d background 'white'", 76 * w, 76 * h) \
    : sprintf("pngcairo size %d, %d fontscale %f linewidth %f pointscale %f", \
              dpi * w, dpi * h, dpi / 102.0, dpi / 120.0, dpi / 90.0)
figure(file, w, h) = sprintf("%s; set terminal %s font '%s'", common, terminal(w, h), font) \
    . (exists("to_standard_output") ? "" : sprintf("; set output '%s.%s'", file, format))

max(a, b) = a > b ? a : b
min(a, b) = a < b ? a : b
or_one(top) = top > 0 ? top : 1.0   # a zero field needs a scale too
# After `stats`: keeps a sharp peak from leaving the rest of a map in one colour.
fit_palette = "kept = stretch; \
    stretch = STATS_max > 30 * STATS_mean ? 3 : STATS_max > 10 * STATS_mean ? 2 : kept; \
    set palette " . magnitude_palette . "; stretch = kept"
modulus(re) = abs(column(re) + {0, 1} * column(re + 1))

# `eval length_axis(AXIS, LABEL, LOW, HIGH, INCHES)` sets a range, with tic labels that fit. Very
# small and very large lengths are given in a power of ten.
decade(v) = floor(log10(v) + 1e-9)
one_two_five(m) = m <= 1.1 ? 1 : m <= 2.2 ? 2 : m <= 5.5 ? 5 : 10
round_up(v) = 10.0**decade(v) * one_two_five(v / 10.0**decade(v))
power(span) = span > 0.02 && span < 5000 ? 0 : decade(span / 2)
in_power(label, p) = p == 0 ? label : sprintf("%s  (×10^{%d})", label, p)
length_axis(axis, label, low, high, inches) = sprintf("set %srange [%.9e:%.9e]; ", axis, low, high) \
    . sprintf("set %slabel '%s'; ", axis, in_power(label, power(high - low))) \
    . sprintf("step = %.9e; set %stics (); ", round_up((high - low) / max(2.5, 1.9 * inches)), axis) \
    . sprintf("do for [i = ceil(%.9e / step - 1e-6):floor(%.9e / step + 1e-6)] ", low, high) \
    . sprintf("{ set %stics add (gprintf('%%g', i * step / 1e%d) i * step) }", axis, power(high - low))
