#include "json.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void json_append(json *text, const char *bytes, size_t size) {
  if (text->broken || size == 0) return;
  if (text->size + size > text->capacity) {
    size_t capacity = 2 * (text->size + size);
    char *larger = realloc(text->bytes, capacity);
    text->broken = !larger;
    if (!larger) return;
    text->bytes = larger;
    text->capacity = capacity;
  }
  memcpy(text->bytes + text->size, bytes, size);
  text->size += size;
}

void json_print(json *text, const char *format, ...) {
  char part[256];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(part, sizeof part, format, arguments);
  va_end(arguments);
  json_append(text, part, strlen(part));
}

void json_close(json *text, char bracket) {
  if (text->size > 0 && text->bytes[text->size - 1] == ',') text->size--;
  json_print(text, "%c,", bracket);
}

void json_string(json *text, const char *key, const char *value) {
  if (!value) return;
  json_print(text, "\"%s\":\"", key);
  for (; *value; value++) {
    unsigned char byte = (unsigned char)*value;
    if (byte < ' ' || byte == '"' || byte == '\\') json_print(text, "\\u%04x", byte);
    else json_append(text, value, 1);
  }
  json_print(text, "\",");
}

void json_integers(json *text, const char *key, const int *values, int count) {
  if (!values) return;
  json_print(text, "\"%s\":[", key);
  for (int at = 0; at < count; at++) json_print(text, "%d,", values[at]);
  json_close(text, ']');
}

/* The simulation may have set a locale whose decimal point is another sign. */
static void append_double(json *text, double value) {
  char digits[64];
  snprintf(digits, sizeof digits, "%.16e", value);
  size_t whole = strspn(digits, "-0123456789");
  const char *fraction = digits + whole + strcspn(digits + whole, "0123456789");
  json_print(text, "%.*s.%s,", (int)whole, digits, fraction);
}

void json_doubles(json *text, const char *key, const double *values, int count) {
  if (!values) return;
  json_print(text, "\"%s\":[", key);
  for (int at = 0; at < count; at++) append_double(text, values[at]);
  json_close(text, ']');
}

void json_free(json *text) {
  free(text->bytes);
  *text = (json){0};
}
