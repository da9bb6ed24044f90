#include "api/handles.h"

typedef struct {
    Pool pool;
    const Shape *shape;
    Mesh mesh;
    size_t first;
    double *barycentres, *diameters, *weights;
} Listing;

static Status listing_open(Context *context, const hbem_screen *screen, const hbem_options *options,
                           Listing *listing) {
    TRY(check_call(context, screen, options));
    options = options_or_defaults(options);
    TRY(screen_shape(context, &listing->pool, screen, &options->weights, &listing->shape));
    return options_element_mesh(context, options, listing->shape, &listing->mesh);
}

static void listing_close(Listing *listing) {
    mesh_free(&listing->mesh);
    pool_free(&listing->pool);
}

hbem_status hbem_mesh_count(hbem_context *context, const hbem_screen *screen,
                            const hbem_options *options, double *count) {
    if (!count) {
        return FAIL(context, HBEM_INVALID_INPUT, "there is nowhere to put the count");
    }
    Listing listing = {0};
    const Status status = listing_open(context, screen, options, &listing);
    if (status == HBEM_OK) {
        *count = listing.mesh.pieces[0].elements;
    }
    listing_close(&listing);
    return status;
}

static void list_element(void *user, size_t index, const Piece *element, const Similarity *map,
                         double weight) {
    const Listing *listing = user;
    const Shape *whole = listing->shape;
    index -= listing->first;
    if (listing->barycentres) {
        double point[MAX_DIMENSION];
        similarity_apply(map, element->shape->barycentre, point);
        similarity_apply(&whole->to_world, point, listing->barycentres + index * (size_t)whole->n);
    }
    if (listing->diameters) {
        listing->diameters[index] = element->size * whole->to_world.ratio;
    }
    if (listing->weights) {
        listing->weights[index] = weight;
    }
}

hbem_status hbem_mesh_elements(hbem_context *context, const hbem_screen *screen,
                               const hbem_options *options, size_t first, size_t count,
                               double *barycentres, double *diameters, double *weights) {
    Listing listing = {.first = first};
    listing.barycentres = barycentres;
    listing.diameters = diameters;
    listing.weights = weights;
    Status status = listing_open(context, screen, options, &listing);
    if (status == HBEM_OK) {
        const Piece *whole = &listing.mesh.pieces[0];
        const double end = (double)first + (double)count;
        if (count == 0 || end > whole->elements || end >= 0x1p53) {
            status = FAIL(context, HBEM_INVALID_INPUT,
                          "cannot list %zu elements from number %zu of a mesh of %.17g", count,
                          first, whole->elements);
        } else {
            piece_walk(whole, first, count, list_element, &listing);
        }
    }
    listing_close(&listing);
    return status;
}
