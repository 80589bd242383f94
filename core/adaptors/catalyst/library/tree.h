/* Shows the runtime a Conduit tree, as far as it asks: what the nodes are, and then the values of those that it needs.
 * Nothing here knows what they mean. runtime/shared-tree.ts is the other end. */
#ifndef CATALYZE_TREE_H
#define CATALYZE_TREE_H

#include "commands.h"
#include "conduit.h"

/* Adds the member "root" to a command, and lets the runtime ask about that tree while the command runs. */
void offer_tree(command *order, const conduit_node *root);
/* Leaves the arrays of the last command as they are, for a runtime that is given that command again. */
void keep_copies(void);
void free_trees(void);

#endif
