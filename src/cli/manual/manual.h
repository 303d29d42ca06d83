/* What the build writes from the table of commands and flags. Each function appends. */
#ifndef SGB_CLI_MANUAL_MANUAL_H
#define SGB_CLI_MANUAL_MANUAL_H

#include "base/text.h"

void cli_write_man_page(sgb_text *text);
void cli_write_completion(sgb_text *text);

#endif
