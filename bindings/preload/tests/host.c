/* Calls the three functions from several threads, and frees the results as the bindings do.
   Its argument is a DEF of the name x. */
#include <assert.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

int rrd_graph(int, const char **, char ***, int *, int *, FILE *, double *, double *);
void *rrd_graph_v(int, const char **);
int rrd_xport(int, const char **, int *, time_t *, time_t *, unsigned long *, unsigned long *,
              char ***, double **);
void rrd_info_free(void *);
char *rrd_get_error(void);
int rrd_test_error(void);

#define ARGUMENTS(array) sizeof array / sizeof *array, array
#define THREADS 4

static const char *def;

static void fail(const char *name) {
    char element[32], **lines = (char **)1;
    sprintf(element, "LINE:%s", name);
    const char *command[] = {"graph", "-", element};
    assert(rrd_graph(ARGUMENTS(command), &lines, NULL, NULL, NULL, NULL, NULL) == -1 && !lines);
    assert(!rrd_graph_v(ARGUMENTS(command)));
    assert(strstr(rrd_get_error(), name) == rrd_get_error());
    assert(!rrd_graph_v(0, NULL) && rrd_test_error());

    const char *idle[] = {"graph", "-", def};
    assert(rrd_graph(ARGUMENTS(idle), &lines, NULL, NULL, NULL, NULL, NULL) == -1);
    assert(!rrd_test_error());
}

static void draw(void) {
    /* --theme is unknown to librrd, so success shows who drew. */
    const char *command[] = {"graph", "-", "--theme=dark", def, "LINE:x#c00:x", "PRINT:x:MAX:%le"};
    char **lines, *picture;
    int width, height;
    double low, high;
    size_t size;
    FILE *stream = open_memstream(&picture, &size);
    assert(rrd_graph(ARGUMENTS(command), &lines, &width, &height, stream, &low, &high) == 0);
    fclose(stream);
    assert(!rrd_test_error() && width == 481 && low < high && lines[0] && !lines[1]);
    assert(size > 4 && !memcmp(picture, "\x89PNG", 4));
    free(lines[0]);
    free(lines);
    free(picture);

    void *info = rrd_graph_v(ARGUMENTS(command));
    assert(info);
    rrd_info_free(info);
}

static void export(void) {
    const char *command[] = {"xport", def, "XPORT:x:legend"};
    int quiet;
    time_t start, end;
    unsigned long step, columns;
    char **legends;
    double *cells;
    assert(!rrd_xport(ARGUMENTS(command), &quiet, &start, &end, &step, &columns, &legends, &cells));
    assert(columns == 1 && !strcmp(legends[0], "legend"));
    assert(cells[(end - start) / step - 1] != -1);
    free(legends[0]);
    free(legends);
    free(cells);
}

static void *work(void *name) {
    fail(name);
    draw();
    export();
    return NULL;
}

int main(int argc, char **argv) {
    static char *names[THREADS] = {"north", "east", "south", "west"};
    pthread_t threads[THREADS];
    assert(argc == 2);
    def = argv[1];
    for (int i = 0; i < THREADS; i++) assert(!pthread_create(&threads[i], NULL, work, names[i]));
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
    work("main");
}
