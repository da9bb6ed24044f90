rows = '"far_field.csv" skip 1'

eval figure(file, 7, 4.4)
stats @rows using abs_column nooutput
set title name . ": " . subject . details
set xlabel x_label
set ylabel k_axis_label
set cblabel far_label norotate offset 0.6, 0
set cbrange [0:or_one(STATS_max)]
eval fit_palette
set autoscale fix
if (abs(x_step) * samples > 180) { set xtics 45 }
set rmargin at screen 0.84
plot @rows using (x_start + x_step * (int($0) % samples)):k_column(abs_column):abs_column with image
