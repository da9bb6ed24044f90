dots = '"density.csv" skip 1'
colour = '(max(modulus(5), bottom))'
marks = ''
heading = name . ": density\n" . k_label(density_k) . ", " . wave_label(1)
file = "screen"

# The density is singular at edges, and differs from part to part of a union, so a wide range gets a
# logarithmic scale.
eval read_csv
stats @dots using (modulus(5)) nooutput
top = or_one(STATS_max)
is_wide = STATS_max > 10 * (is_union ? STATS_min : STATS_lo_quartile)
bottom = is_wide ? max(STATS_min, top / 1000) : 0
bar = 'max(modulus(5), top / 200.0)'
bar_label = "|density|"
brightest = is_wide ? top : max(top, 2 * STATS_mean)   # an even density would be all pale yellow
colours = 'set cblabel bar_label; set cbrange [bottom:brightest]' . (is_wide ? '; set logscale cb' : '')
# Under two decades may hold only one power of ten.
if (is_wide && top < 100 * bottom) {
    colours = colours . '; set for [e = int(floor(log10(bottom))):int(floor(log10(top)))] \
        cbtics add (sprintf("%g", 2 * 10.0**e) 2 * 10.0**e, sprintf("%g", 5 * 10.0**e) 5 * 10.0**e)'
}
