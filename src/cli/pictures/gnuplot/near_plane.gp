rows = '"near_field.csv" skip first_row(wave, points) + first every stride::0::(samples - 1) * stride'
# gnuplot reads plain columns several times faster than expressions.
position(skipped) = x_origin == 0 && y_origin == 0 \
    ? sprintf("%d:%d", x_axis + skipped, y_axis + skipped) \
    : sprintf("($%d - x_origin):($%d - y_origin)", x_axis + skipped, y_axis + skipped)
xy = position(2)
marks = is_even ? "with image" \
    : "with points pointtype 7 pointsize min(1.2, max(0.2, 40 / sqrt(samples))) palette"
if (!is_even) {
    pad = 0.04 * max(x_high - x_low, y_high - y_low)
    x_low = x_low - pad; x_high = x_high + pad; y_low = y_low - pad; y_high = y_high + pad
}

# The screen is black where it meets the plane. Elsewhere it is a shadow, whose pieces are the
# fainter the more of them lie behind one another.
least = max(x_high - x_low, y_high - y_low) / 400
half(diameter) = max(0.4 * diameter, least)
eval read_csv
stats "density.csv" skip 1 using 4 nooutput name "SIZE"
stats "density.csv" skip 1 using x_axis:y_axis nooutput name "DOTS"
cells(low, high) = 1 + (high - low) / (2 * half(SIZE_mean))
layers = SIZE_records / cells(DOTS_min_x, DOTS_max_x) / cells(DOTS_min_y, DOTS_max_y)
shadow = int(255 - max(1, 80 / max(1, 1.5 * layers))) * 2.0**24
screen = '"density.csv" skip 1 using ' . position(0) . ':(side = half($4)):(side) \
    :(!is_aperture && abs(column(normal_axis) - level) <= $4 / 2 ? 0 : shadow) \
    with boxxyerror linecolor rgbcolor variable fillstyle solid noborder'

# A medium is only outlined. A rigid plane that the picture cuts is black, with its opening white.
if (is_medium) {
    screen = '"medium_outline.csv" skip 1 using ($1 - x_origin):($2 - y_origin):3:4 \
        with vectors nohead linecolor "black" linewidth 0.5'
}
if (is_aperture && y_axis == ambient) {
    screen = '"density.csv" skip 1 every ::0::0 \
        using ((x_low + x_high) / 2):(-y_origin):((x_high - x_low) / 2):(4 * least) \
        with boxxyerror linecolor "black" fillstyle solid noborder, \
        "density.csv" skip 1 \
        using (column(x_axis) - x_origin):(abs(column(normal_axis) - level) <= $4 / 2 ? -y_origin : NaN) \
        :(max($4 / 2, 0.75 * least)):(4 * least) with boxxyerror linecolor "white" fillstyle solid noborder'
}

# Two panels, in inches, to scale unless one side is over four times the other.
aspect = min(4, max(0.25, (y_high - y_low) / (x_high - x_low)))
panel_width = min(3.2, 4.5 / aspect); panel_height = aspect * panel_width
width = 2 * (panel_width + 1.7); height = panel_height + 1.35
eval figure("near_field", width, height)

# The colours saturate at the peak round a point source. On the source the cell is empty.
part = shows_phase ? 'total' : '(modulus(total))'
stats @rows using @part nooutput
top = or_one(min(max(STATS_max, -STATS_min), \
    (is_aperture ? 8 : 4) * max(STATS_up_quartile, -STATS_lo_quartile)))
part_of(re) = shows_phase ? column(re) : modulus(re)
part = STATS_records == samples ? part : '(valid(total) ? part_of(total) : top)'

set multiplot title name . "\n" . k_and_wave . place
eval length_axis("x", x_label, x_low, x_high, panel_width)
eval length_axis("y", y_label, y_low, y_high, panel_height)
if (!is_even) { set object rectangle from graph 0, 0 to graph 1, 1 behind fillcolor "#e4e4e4" }
set bmargin at screen 0.6 / height; set tmargin at screen (0.6 + panel_height) / height
panel(left) = sprintf("set lmargin at screen %f; set rmargin at screen %f; \
    set colorbox user origin %f, %f size %f, %f", left / width, (left + panel_width) / width, \
    (left + panel_width + 0.1) / width, 0.6 / height, 0.13 / width, panel_height / height)

eval panel(0.8)
set title "total field, " . (shows_phase ? "Re {/:Italic u}" : "|{/:Italic u}|") offset 0, -0.7
if (shows_phase) { set palette @signed_palette }
set cbrange [-top * shows_phase:top]
plot @rows using @xy:@part @marks, @screen

eval panel(0.8 + width / 2)
set title scattered_name . ", |{/:Italic u}^s|"
set palette @magnitude_palette
set cbrange [0:*]
plot @rows using @xy:(modulus(scattered)) @marks, @screen
unset multiplot
