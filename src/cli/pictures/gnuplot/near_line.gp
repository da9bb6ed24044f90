rows = '"near_field.csv" skip first_row(wave, points) + first every stride::0::(samples - 1) * stride'
line = 'smooth unique with linespoints pointsize (samples > 40 ? 0 : 0.5)'
position(axis) = column(axis + 2) - x_origin

eval figure("near_field", 6.5, 4.4)
set title name . ": near field\n" . k_and_wave . place
set ylabel "total field {/:Italic u}, " . scattered_name . " {/:Italic u}^s"
pad = x_high > x_low ? 0 : max(1, abs(x_low) / 10)
eval length_axis("x", x_label, x_low - pad, x_high + pad, 5)
set grid @grid_style
set key @key_below
if (!shows_phase) { set yrange [0:*] }
set y2range [0:1]
set offsets 0, 0, graph 0.03, graph 0.06
if (is_aperture && x_axis == ambient && x_low <= -x_origin && -x_origin <= x_high) {
    set arrow from -x_origin, graph 0 to -x_origin, graph 1 nohead linewidth 2 linecolor "black"
    set label "rigid plane" at -x_origin, graph 0.96 offset 0.7, 0
}
plot for [c = 1:shows_phase] @rows using (position(x_axis)):total @line linetype 1 \
         title "Re {/:Italic u}", \
     @rows using (position(x_axis)):(modulus(total)) @line linetype 2 title "|{/:Italic u}|", \
     @rows using (position(x_axis)):(modulus(scattered)) @line linetype 3 title "|{/:Italic u}^s|", \
     "density.csv" skip 1 using (column(x_axis) - x_origin):(0.02) axes x1y2 \
         with points pointtype 5 pointsize 0.15 linecolor "black" \
         title (is_aperture ? "opening" : is_medium ? "medium" : "screen") . ", projected"
