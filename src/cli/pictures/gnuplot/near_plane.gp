rows = '"near_field.csv" skip first_row(wave, points) + first every stride::0::(samples - 1) * stride'
# gnuplot reads plain columns several times faster than expressions.
position = x_origin == 0 && y_origin == 0 ? sprintf("%d:%d", x_axis + 2, y_axis + 2) \
    : '(column(x_axis + 2) - x_origin):(column(y_axis + 2) - y_origin)'
marks = is_even ? "with image" \
    : "with points pointtype 7 pointsize min(1.2, max(0.2, 40 / sqrt(samples))) palette"
if (!is_even) {
    pad = 0.04 * max(x_high - x_low, y_high - y_low)
    x_low = x_low - pad; x_high = x_high + pad; y_low = y_low - pad; y_high = y_high + pad
}

# The screen is black where it meets the plane, and a shadow elsewhere.
pixel = max(x_high - x_low, y_high - y_low) / 500
half(diameter) = max(0.4 * diameter, 1.3 * pixel)
meets(diameter) = abs(column(normal_axis) - level) <= diameter / 2
screen = '"density.csv" skip 1 \
    using (meets($4) == solid ? column(x_axis) - x_origin : NaN):(column(y_axis) - y_origin) \
        :(half($4)):(half($4)) \
    with boxxyerror fillcolor "black" fillstyle transparent solid (solid ? 1 : 0.2) noborder'

# Two panels, in inches, to scale unless one side is over four times the other.
aspect = min(4, max(0.25, (y_high - y_low) / (x_high - x_low)))
panel_width = min(3.2, 4.5 / aspect); panel_height = aspect * panel_width
width = 2 * (panel_width + 1.7); height = panel_height + 1.35
eval figure("near_field", width, height)

# The colours saturate at the peak round a point source.
stats @rows using total nooutput
top = or_one(min(max(STATS_max, -STATS_min), 4 * max(STATS_up_quartile, -STATS_lo_quartile)))

set multiplot title name . "\n" . k_and_wave . place
set xrange [x_low:x_high]; set yrange [y_low:y_high]
set xlabel x_label; set ylabel y_label
set bmargin at screen 0.6 / height; set tmargin at screen (0.6 + panel_height) / height
panel(left) = sprintf("set lmargin at screen %f; set rmargin at screen %f; \
    set colorbox user origin %f, %f size %f, %f", left / width, (left + panel_width) / width, \
    (left + panel_width + 0.1) / width, 0.6 / height, 0.13 / width, panel_height / height)

eval panel(0.8)
set title "total field, Re {/:Italic u}" offset 0, -0.7
set palette @signed_palette
set cbrange [-top:top]
plot @rows using @position:total @marks, for [solid = 0:1] @screen

eval panel(0.8 + width / 2)
set title "scattered field, |{/:Italic u}^s|"
set palette @magnitude_palette
set cbrange [0:*]
plot @rows using @position:(modulus(scattered)) @marks, for [solid = 0:1] @screen
unset multiplot
