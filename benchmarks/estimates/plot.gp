# Run in the folder of estimates.tsv. A point below the diagonal is an underestimate.
set terminal pngcairo size 800,800 font ',12' noenhanced
set output 'estimates.png'
set datafile separator tab
set logscale xy
set format xy '%.0e'
set xrange [1e-14:1]
set yrange [1e-14:1]
set size square
set grid
set key bottom right
set xlabel 'true error'
set ylabel 'error estimate'
methods = system("tail -n +2 estimates.tsv | cut -f 4 | sort -u | sed 's/.*/\"&\"/' | tr '\\n' ' '")
plot for [i = 1:words(methods)] 'estimates.tsv' \
         using 'error':(strcol('method') eq word(methods, i) ? column('estimate') : NaN) \
         with points pointtype 3 + 2 * i title word(methods, i), \
     x linecolor 'black' title 'estimate = error', \
     20 * x linecolor 'gray' dashtype 2 title '20 times the error'
