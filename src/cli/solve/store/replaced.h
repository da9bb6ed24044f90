/* The results that --force replaces wait in .hbem/replaced, a result folder of its own, until the
 * new run has saved a wavenumber. A run that fails before then puts them back. */
#ifndef HBEM_CLI_SOLVE_STORE_REPLACED_H
#define HBEM_CLI_SOLVE_STORE_REPLACED_H

#include "core/context.h"

Status replaced_keep(Context *context, const char *folder);
/* Both do nothing if none are waiting. The folder must be clear before they are restored. */
Status replaced_restore(Context *context, const char *folder);
void replaced_discard(const char *folder);

#endif
