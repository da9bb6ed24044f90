# Draws the paper's figures from the CSV files in the current folder.
set datafile separator comma columnheaders
set encoding utf8
canvas(width, height) = sprintf('set terminal pngcairo size %d,%d font "sans,11"', width, height)
set linetype 1 linecolor rgb '#0072b2' linewidth 2 pointtype 7
set linetype 2 linecolor rgb '#d55e00' linewidth 2 pointtype 5
set linetype 3 linecolor rgb '#009e73' linewidth 2 pointtype 9
set linetype 4 linecolor rgb '#cc79a7' linewidth 2 pointtype 13
set grid linecolor rgb '#dddddd' dashtype solid
set logscale xy
set format xy '10^{%T}'
set key bottom left reverse Left samplen 2

# A column of the rows of one curve. Dashed lines have the predicted slope.
of(curve, name) = strcol('curve') eq curve ? column(name) : NaN
absolute(curve) = of(curve, 'absolute_error')
relative(curve) = of(curve, 'relative_error')
predicted(curve) = of(curve, 'predicted_error')
predicted_relative(curve) = predicted(curve) * relative(curve) / absolute(curve)

eval canvas(1000, 420)
set xlabel 'nodes N'
do for [family in 'sets dusts'] {
    table = 'cantor-'.family.'.csv'
    rhos = family eq 'sets' ? '1/3 0.1 0.01 0.001' : '1/3 0.26 0.251 0.2501'
    rho(i) = 'rho = '.word(rhos, i)
    set output 'cantor-'.family.'.png'
    set multiplot layout 1,2 title 'Cantor '.family.', k = 5; dashed: N^{-2/d}'
    if (family eq 'sets') { set yrange [1e-17:1e-1]; set xrange [1.5:700]; set key top right }
    else { set yrange [*:*]; set xrange [40:1500]; set key bottom left }
    set ylabel 'absolute error'
    plot for [i=1:4] table using 'nodes':(absolute(rho(i))) with points linetype i \
             title 'ρ = '.word(rhos, i), \
         for [i=1:4] table using 'nodes':(predicted(rho(i))) with lines linetype i dashtype 2 notitle
    set ylabel 'relative error'
    plot for [i=1:4] table using 'nodes':(relative(rho(i))) with points linetype i \
             title 'ρ = '.word(rhos, i), \
         for [i=1:4] table using 'nodes':(predicted_relative(rho(i))) with lines linetype i \
             dashtype 2 notitle
    unset multiplot
}
set autoscale

set output 'vanishing-gap.png'
set multiplot layout 1,2
set title 'Cantor sets, k = 5; dashed: no gap'
set xlabel 'gap R_Γ'
set ylabel 'absolute error'
array sizes = [32, 128, 512]
array closed[3]
unset logscale
do for [i=1:3] {
    stats 'vanishing-gap.csv' using ($1 == 0 && $2 == sizes[i] ? $3 : NaN) nooutput
    closed[i] = STATS_max
}
set logscale xy
plot [5e-6:0.2] for [i=1:3] 'vanishing-gap.csv' using 1:($2 == sizes[i] ? $3 : NaN) \
         with points linetype i title sprintf('N = %d', sizes[i]), \
     for [i=1:3] closed[i] with lines linetype i dashtype 2 notitle
set title 'log|x − y| on the interval, against −3/2'
set xlabel 'nodes N'
plot 'interval.csv' using 'nodes':'absolute_error' with points linetype 1 title 'barycentre rule', \
     '' using 'nodes':'predicted_error' with lines linetype 1 dashtype 2 title 'N^{-2}', \
     '' using 'nodes':(log($2) / (3 * $2**2)) with lines linetype 2 title 'log(N) / 3N^2'
unset multiplot

set output 'examples.png'
set multiplot layout 1,2
array examples = ['(I) cantor-dust', '(II) triangle-dust', '(IV) vicsek', 'twisted-dust']
set title 'k = 2; dashed: N^{-2/d}, which is like h^2'
set xlabel 'mesh width h'
set key top left
plot for [i=1:4] 'examples.csv' using 'h':(absolute(examples[i])) with points linetype i \
         title examples[i], \
     for [i=1:4] '' using 'h':(predicted(examples[i])) with lines linetype i dashtype 2 notitle
unset logscale
set format xy '%g'
set size ratio -1
set title 'twisted-dust'
set xlabel 'x'
set ylabel 'y'
plot [-0.3:1.05][-0.15:1.05] 'twisted-dust.csv' using 1:2 with dots linecolor 'black' notitle
unset multiplot

eval canvas(1000, 520)
set output 'snowflake-meshes.png'
set multiplot layout 1,2
set xrange [-1.05:1.05]
set yrange [-1.05:1.05]
unset grid
shade(element) = hsv2rgb(0.618034 * element - floor(0.618034 * element), 0.4, 0.95)
do for [count in '55 133'] {
    set title sprintf('h = %s: %s elements and their barycentres', count eq '55' ? '0.4' : '0.3', count)
    plot 'snowflake-mesh-'.count.'.csv' using 1:2:(shade($3)) with points pointtype 5 \
             pointsize 0.2 linewidth 0.5 linecolor rgb variable notitle, \
         '' using 4:5 with points pointtype 2 pointsize 0.6 linewidth 1 linecolor 'dark-red' notitle
}
unset multiplot

eval canvas(1100, 500)
set output 'snowflake-nodes.png'
set multiplot layout 1,2
set palette defined (0 '#440154', 1 '#3b528b', 2 '#21918c', 3 '#5ec962', 4 '#fde725')
set logscale cb
set cbrange [3e-7:3e-4]
set format cb '10^{%T}'
set cblabel 'weight'
do for [rule in 'barycentres samples'] {
    set title (rule eq 'samples' ? 'chaos game' : 'barycentre rule').', N = 35839'
    plot 'snowflake-'.rule.'.csv' using 1:2:3 with points pointtype 7 pointsize 0.2 \
         linewidth 0.5 linecolor palette notitle
}
unset multiplot

set size noratio
set grid
set logscale xy
set format xy '10^{%T}'
set key bottom left opaque
set xlabel 'nodes N'
set ylabel 'relative error'
contest = 'last = 0; plot \
    name."-games.csv" using 2:3:(game_colour($1)) with lines linewidth 0.3 linecolor rgb variable notitle, \
    keyentry with lines linewidth 0.5 linecolor rgb "#9ecae1" title "each chaos game", \
    name.".csv" using "nodes":(relative("chaos game")) with linespoints linetype 2 \
        title "their mean", \
    "" using "nodes":(relative("barycentre rule")) with linespoints linetype 3 \
        title "barycentre rule", \
    for [curve in "\"chaos game\" \"barycentre rule\""] "" using "nodes":(predicted_relative(curve)) \
        with lines linecolor "black" linewidth 1 dashtype 2 notitle'
# The step from one game's last point to the next one's first is drawn transparent.
game_colour(seed) = seed == last ? 0xc09ecae1 : (last = seed, 0xffffffff)

eval canvas(640, 460)
set output 'snowflake.png'
set title 'Koch snowflake; dashed: N^{-1/2} and N^{-1}'
set xrange [300:5e5]
set yrange [1e-7:1]
name = 'snowflake'
eval contest

eval canvas(1200, 420)
set output 'six-dimensions.png'
set multiplot layout 1,3
set xrange [40:4e5]
set yrange [1e-6:10]
do for [d=3:5] {
    set title sprintf('dust in R^6, d = %d; dashed: N^{-1/2}, N^{-2/%d}', d, d)
    name = sprintf('dust-%d', d)
    eval contest
}
unset multiplot
