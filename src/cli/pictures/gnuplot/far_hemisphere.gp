
# The screen is flat, so the lower hemisphere mirrors the upper. The radius is θ.
rings = ceil(90 / theta_step - 1e-6) + 1
spokes = ceil(360 / abs(phi_step) - 1e-6)
array field[rings * phi_count]
field_at(ring, spoke) = field[int(ring + 0.5) * phi_count + int(spoke + 0.5) % spokes + 1]
radius(ring) = min(90, ring * theta_step)
azimuth(spoke) = phi_start + spoke * phi_step

eval figure(file, 6, 5.2)
stats "far_field.csv" skip far_row every ::0::|field| - 1 \
    using (field[int($0) + 1] = column(abs_column)) nooutput
set label name . ": " . subject . " over the hemisphere\n" . details at screen 0.46, 0.96 center
set view map
set margins at screen 0.11, at screen 0.11 + 3.9 / 6, at screen 0.08, at screen 0.08 + 3.9 / 5.2
unset border; unset xtics; unset ytics
set xrange [-90.1:90.1]; set yrange [-90.1:90.1]
set cbrange [0:or_one(STATS_max)]
eval fit_palette
set colorbox user origin 0.85, 0.08 size 0.025, 0.75
set label far_label at screen 0.8625, 0.865 center
ink = STATS_mean > 0.7 * STATS_max ? "000000" : "ffffff"
do for [t = 30:60:30] {
    set object circle at 0, 0 size t front fillcolor rgb "#90" . ink linewidth 0.6
    set label sprintf("θ = %d°", t) at 0, t center offset 0, 0.5 font ",8" \
        textcolor rgb "#" . ink front
}
set object circle at 0, 0 size 90 front fillcolor "black" linewidth 0.8
do for [p = 0:330:30] {
    set arrow from 88 * cos(p), 88 * sin(p) to 92 * cos(p), 92 * sin(p) nohead linewidth 0.8 front
    set label sprintf(p == 90 ? "φ = %d°" : "%d°", p) at 102 * cos(p), 99 * sin(p) center
}
set datafile separator whitespace   # for "++"
set urange [0:rings - 1]; set vrange [0:spokes]
set samples min(rings, 200); set isosamples min(rings, 200), min(spokes + 1, 721)
set pm3d interpolate ceil(70.0 / rings), ceil(270.0 / spokes)
splot "++" using (radius($1) * cos(azimuth($2))):(radius($1) * sin(azimuth($2))) \
    :(field_at($1, $2)) with pm3d
