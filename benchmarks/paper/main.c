#include <stdlib.h>

#include "study.h"

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: paper FOLDER\nReruns the paper's experiments into CSV files.\n");
        return 2;
    }
    Study study = {.folder = argv[1]};
    require(NULL, hbem_context_create(&study.context));
    require(study.context, hbem_choose_blas_kernels(study.context));
    require(study.context, hbem_set_threads(study.context, 0));
    printf("A rate is the p in error ~ N^-p for N nodes. The barycentre rule's should be 2/d.\n");
    study_cantor_sets(&study);
    study_cantor_dusts(&study);
    study_vanishing_gap(&study);
    study_interval(&study);
    study_examples(&study);
    study_meshes(&study);
    study_snowflake(&study);
    study_six_dimensions(&study);
    hbem_context_free(study.context);
    printf("\nDisagreements: %d\n", study.disagreements);
    return study.disagreements == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
