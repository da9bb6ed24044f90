rows = '"far_field.csv" skip first_row(wave, directions) every ::0::directions - 1'

eval figure("far_field", 7, 4.2)
stats @rows using 4:3 nooutput name "ANGLES"
stats @rows using abs_column nooutput
set title name . ": far field\n" . k_and_wave
set xlabel "azimuth φ (degrees)"
set ylabel "polar angle θ (degrees)"
set cblabel far_label
set cbrange [0:or_one(STATS_max)]
set autoscale fix
set yrange [*:*] reverse
if (ANGLES_max_x - ANGLES_min_x > 180 && ANGLES_max_x - ANGLES_min_x <= 360) { set xtics 45 }
if (ANGLES_max_y - ANGLES_min_y > 90 && ANGLES_max_y - ANGLES_min_y <= 360) { set ytics 30 }
set rmargin at screen 0.84
if (is_even) {
    plot @rows using 4:3:abs_column with image
} else {
    set offsets graph 0.03, graph 0.03, graph 0.03, graph 0.03
    plot @rows using 4:3:abs_column with points pointtype 5 pointsize 1 palette
}
