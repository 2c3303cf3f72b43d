/* The rows of a project: one for each resource, or for the machines, and a few that are derived. */
#ifndef MPS_ROWS_H
#define MPS_ROWS_H

#include "core/bounds/project/project.h"

/* The project has all but its rows. False when out of memory. */
bool mps_project_add_rows(mps_project *project);

#endif
