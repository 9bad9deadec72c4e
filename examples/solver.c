/* The scheme in C, through the text files:
 *   cc -O2 examples/solver.c -o solver -lm && nls-oracle conform -- ./solver */
#include <complex.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef double complex number;
static int J;
static double theta;

#define EACH_NODE for (int j = 0; j <= J; j++) for (int m = 0; m <= J; m++)
#define LEVEL(name) number name[J + 1][J + 1]

static void need(int condition, const char *what) {
    if (condition) return;
    fprintf(stderr, "solver: cannot use %s\n", what);
    exit(1);
}

static FILE *open_in(const char *folder, const char *name, const char *mode) {
    char path[4096];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, mode);
    need(file != NULL, path);
    return file;
}

static void read_level(FILE *file, LEVEL(u)) {
    double re, im;
    EACH_NODE {
        need(fscanf(file, "%lf %lf", &re, &im) == 2, "an array");
        u[j][m] = re + im * I;
    }
}

static void write_level(FILE *file, LEVEL(u)) {
    EACH_NODE fprintf(file, "%.16e %.16e%c", creal(u[j][m]), cimag(u[j][m]), m < J ? ' ' : '\n');
}

static number f(number u) { return u == 0 ? 0 : u - pow(cabs(u), -2 * theta) * u; }

/* h² times the five-point Laplacian, with the missing neighbours mirrored. */
static number differences(LEVEL(u), int j, int m) {
    return u[abs(j - 1)][m] + u[J - abs(J - j - 1)][m] + u[j][abs(m - 1)] + u[j][J - abs(J - m - 1)] - 4 * u[j][m];
}

/* The cosine transform along both axes. It makes `differences` diagonal, and twice over it multiplies by 4J². */
static void transform(LEVEL(u)) {
    LEVEL(sum);
    for (int axis = 0; axis < 2; axis++) {
        EACH_NODE {
            sum[m][j] = 0;
            for (int k = 0; k <= J; k++) sum[m][j] += (k % J ? 2 : 1) * cos(acos(-1) * (j * k % (2 * J)) / J) * u[k][m];
        }
        EACH_NODE u[j][m] = sum[j][m];
    }
}

static double eigenvalue(int p) { return -4 * pow(sin(acos(-1) * p / (2 * J)), 2); }

int main(int count, char **arguments) {
    need(count == 2, "these arguments: the only one is a case's folder");
    FILE *in = open_in(arguments[1], "case.txt", "r"), *initial = open_in(arguments[1], "initial.txt", "r");
    FILE *source = open_in(arguments[1], "source.txt", "r"), *out = open_in(arguments[1], "levels.txt", "w");
    int format, steps;
    double h, l, alpha, beta, gamma;
    need(fscanf(in, "%d %*s %d %d %lf %lf %lf %*s", &format, &J, &steps, &h, &l, &theta) == 6 && format == 1, "case.txt");
    double sigma = 2 * l / (h * h);

    LEVEL(old); LEVEL(now); LEVEL(next); LEVEL(g);
    read_level(initial, now);
    write_level(out, now);
    for (int n = 0; n < steps; n++) {
        need(fscanf(in, "%lf %lf %lf", &alpha, &beta, &gamma) == 3, "the weights");
        read_level(source, g);
        if (n == 0) EACH_NODE old[j][m] = now[j][m] - I * l * (differences(now, j, m) / (h * h) + f(now[j][m]) - g[j][m]);
        EACH_NODE next[j][m] = I * old[j][m] - sigma * (beta * differences(now, j, m) + gamma * differences(old, j, m))
                               + l * (2 * g[j][m] - f(now[j][m]) - f(old[j][m]));
        transform(next);
        EACH_NODE next[j][m] /= 4.0 * J * J * (I + sigma * alpha * (eigenvalue(j) + eigenvalue(m)));
        transform(next);
        EACH_NODE old[j][m] = now[j][m], now[j][m] = next[j][m];
        write_level(out, now);
    }
    need(fclose(out) == 0, "levels.txt");
}
