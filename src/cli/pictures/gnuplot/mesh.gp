dots = '$dots skip 1'
heading = name . gprintf(elements < 1e15 ? ": %.0f" : ": %h", elements) \
    . (elements == 1 ? " element" : " elements")
file = "mesh"

# Steps of the golden angle round the colour wheel keep neighbours distinct.
colour = '(0.618034 * $5 - floor(0.618034 * $5))'
colours = 'unset colorbox; set cbrange [0:1]; \
    set palette model HSV functions gray + 0.57 - floor(gray + 0.57), 0.5, 0.88'
bar = '1'; top = 1
bar_label = ""
marks = !is_marked ? '' : ', $barycentres skip 1 using ($1 - x_origin):(mark_y($2)) \
    with points pointtype 7 pointsize min(0.5, 5 / sqrt(elements)) linecolor "black"'
