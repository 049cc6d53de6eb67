/* Usage: evaluate MODEL.nl [COPY]
   With COPY, writes the model as the binary file COPY.nl. Otherwise it prints, for each point on standard input, the
   objective and each row's violation, as the AMPL solver library computes them. */
#include "asl.h"

int main(int count, char **arguments)
{
    ASL *asl = ASL_alloc(ASL_read_fg);
    FILE *file = jac0dim(arguments[1], (fint)strlen(arguments[1]));
    if (count > 2)
        return fg_wread(file, 0) || fg_write(arguments[2], NULL, ASL_write_binary);

    fg_read(file, 0);
    real *x = M1alloc(n_var * sizeof(real)), *bodies = M1alloc(n_con * sizeof(real));
    for (;;) {
        for (int j = 0; j < n_var; j++)
            if (scanf("%lf", &x[j]) != 1)
                return 0;
        printf("%.17g", objval(0, x, NULL));
        conval(x, bodies, NULL);
        for (int i = 0; i < n_con; i++)
            printf(" %.17g", fmax(0, fmax(LUrhs[2 * i] - bodies[i], bodies[i] - LUrhs[2 * i + 1])));
        printf("\n");
    }
}
