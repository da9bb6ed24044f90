rows = '"far_field.csv" skip curve_row(c) every stride::0::(samples - 1) * stride'
ends = '"far_field.csv" skip curve_row(c) every (samples - 1) * stride::0::(samples - 1) * stride'

key_rows = curves > 1 ? (curves + 1) / 2 : 0
height = 5.2 + 0.22 * key_rows
eval figure(file, 5.2, height)
top = 0
do for [c = 1:curves] {
    stats @rows using abs_column nooutput
    top = max(top, STATS_max)
}
ring = round_up(or_one(top) / 5)
radius = ring * ceil(or_one(top) / ring)

set label name . ": " . subject . " " . far_label . " against " . angle . "\n" . details \
    at screen 0.5, 1 - 0.2 / height center
set margins at screen 0.12, at screen 0.88, at screen 1 - 4.85 / height, at screen 1 - 0.9 / height
set polar
if (zero_is_up) { set theta top clockwise }
unset border; unset xtics; unset ytics; unset raxis
set border polar linewidth 0.8
set rrange [0:radius]
set rtics ring scale 0 format ""
set ttics 0, 30, 330 format "%g°" scale 0
set grid polar 30 rtics @grid_style
do for [i = 1:int(radius / ring + 0.5)] {
    set label gprintf("%h", i * ring) at first 0.26 * i * ring, 0.966 * i * ring \
        right offset 0, -0.45 font ",8" textcolor "#505050" back
}
if (curves > 1) { set key at screen 0.5, 0.01 center bottom maxrows key_rows Left reverse samplen 2 }
line = "lines linetype c linewidth line_width(samples)"
plot for [c = 1:curves] @rows using @x_value:abs_column with @line title curve_label(c), \
     for [c = 1:curves * is_closed] @ends using (x_start + x_step * (samples - 1) * $0):abs_column \
         with @line notitle
