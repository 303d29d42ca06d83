#include "cli/job.h"

int main(int argc, char **argv)
{
    return cli_run_program(argc, argv, NULL);
}
