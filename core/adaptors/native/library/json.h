/* Writes the JSON of commands. A list is a row of values that each end with a comma, until json_close. */
#ifndef CATALYZE_JSON_H
#define CATALYZE_JSON_H

#include <stddef.h>

/* After a failed allocation it is `broken` and takes no more, so that only its last user need check. */
typedef struct {
  char *bytes;
  size_t size;
  size_t capacity;
  int broken;
} json;

void json_append(json *text, const char *bytes, size_t size);
/* For syntax, integers and the library's own words. */
void json_print(json *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Ends a list or an object, and follows it with a comma. */
void json_close(json *text, char bracket);

/* Members, each followed by a comma. One whose value is NULL is left out. Doubles must be finite. */
void json_string(json *text, const char *key, const char *value);
void json_integers(json *text, const char *key, const int *values, int count);
void json_doubles(json *text, const char *key, const double *values, int count);

void json_free(json *text);

#endif
