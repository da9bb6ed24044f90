rows = '"far_field.csv" skip far_row every ::0::directions - 1'

eval figure(file, 7, 4.2)
stats @rows using @angles nooutput name "ANGLES"
stats @rows using abs_column nooutput
set title name . ": " . subject . "\n" . details
set xlabel "azimuth φ" . of_origin . " (degrees)"
set ylabel "polar angle θ" . of_origin . " (degrees)"
set cblabel far_label norotate offset 0.6, 0
set cbrange [0:or_one(STATS_max)]
eval fit_palette
set autoscale fix
set yrange [*:*] reverse
if (ANGLES_max_x - ANGLES_min_x > 180 && ANGLES_max_x - ANGLES_min_x <= 360) { set xtics 45 }
if (ANGLES_max_y - ANGLES_min_y > 90 && ANGLES_max_y - ANGLES_min_y <= 360) { set ytics 30 }
set rmargin at screen 0.84
if (is_even && directions < 30000) {
    # Few directions are interpolated, for which gnuplot needs them as a surface.
    theta_count = directions / phi_count
    array field[directions]
    stats @rows using (field[int($0) + 1] = column(abs_column)) nooutput
    set view map
    set margins at screen 0.11, at screen 0.82, at screen 0.16, at screen 0.84
    set title offset 0, 0.7; set ylabel offset -0.5, 0; set xlabel offset 0, 0.4; set xtics offset 0, 0.4
    set datafile separator whitespace   # for "++"
    set urange [0:theta_count - 1]; set vrange [0:phi_count - 1]
    set samples theta_count; set isosamples theta_count, phi_count
    set pm3d interpolate ceil(130.0 / theta_count), ceil(260.0 / phi_count)
    splot "++" using (phi_start + $2 * phi_step):(theta_start + $1 * theta_step) \
        :(field[int($1 + 0.5) * phi_count + int($2 + 0.5) + 1]) with pm3d
} else { if (is_even) {
    plot @rows using @angles:abs_column with image
} else {
    set offsets graph 0.03, graph 0.03, graph 0.03, graph 0.03
    plot @rows using @angles:abs_column with points pointtype 5 pointsize 1 palette
} }
