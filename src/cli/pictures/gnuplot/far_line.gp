rows = '"far_field.csv" skip curve_row(c) every stride::0::(samples - 1) * stride'

eval figure(file, 6, 4.2)
set title name . ": " . subject . "\n" . details
set xlabel x_label
set ylabel far_label
set yrange [0:*]
if (samples == 1) { set offsets 1, 1, 0, 0 } else { set autoscale xfix }
if (x_label eq "wave" && samples <= 12) { set xtics 1 }
if (x_label eq k_axis_label) { eval k_scale }
set grid @grid_style
if (curves > 1) { set key @key_below }
plot for [c = 1:curves] @rows using @x_value:abs_column smooth unique \
     with linespoints linetype c linewidth line_width(samples) \
     pointsize (samples > 40 ? 0 : 0.5) title curve_label(c)
