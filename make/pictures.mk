# script.c embeds these files, which the compiler's own list of dependencies leaves out.
$(call objects,src/cli/pictures/script.c): $(wildcard src/cli/pictures/gnuplot/*.gp)
