#include "learn/records.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "io/file.h"

static bool lists(json_t *names, const char *name) {
    for (size_t i = 0; i < json_array_size(names); i++) {
        if (strcmp(json_string_value(json_array_get(names, i)), name) == 0) {
            return true;
        }
    }
    return false;
}

static bool is_same_patient(const struct record *a, const struct record *b) {
    json_t *groups = a->source == b->source ? a->source->same_patient : NULL;
    for (size_t i = 0; i < json_array_size(groups); i++) {
        json_t *group = json_array_get(groups, i);
        if (lists(group, a->path + a->name_at) && lists(group, b->path + b->name_at)) {
            return true;
        }
    }
    return strcmp(a->path, b->path) == 0;
}

static sinus_status add(struct records *records, const struct data_source *source,
                        const char *folder, const char *name, size_t name_length,
                        sinus_error *error) {
    char *path = text_format("%s/%.*s", folder, (int)name_length, name);
    struct record record = {source, path, strlen(folder) + 1, records->count, 0};
    if (!path || !LIST_APPEND(records, record)) {
        free(path);
        return FAIL_MEMORY(error);
    }
    for (size_t i = 0; i + 1 < records->count; i++) {
        if (is_same_patient(&records->items[i], &record)) {
            records->items[records->count - 1].patient = records->items[i].patient;
        }
    }
    return SINUS_OK;
}

static sinus_status add_if_annotated(struct records *records, const struct data_source *source,
                                     const char *folder, const char *file, sinus_error *error) {
    if (!text_ends_with(file, ".hea")) {
        return SINUS_OK;
    }
    int stem = (int)(strlen(file) - strlen(".hea"));
    char *annotations = text_format("%s/%.*s.%s", folder, stem, file, source->annotator);
    if (!annotations) {
        return FAIL_MEMORY(error);
    }
    bool annotated = !*source->annotator || file_exists(annotations);
    free(annotations);
    return annotated ? add(records, source, folder, file, (size_t)stem, error) : SINUS_OK;
}

/* Not alphasort, whose order follows the locale. */
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static sinus_status add_all(struct records *records, const struct data_source *source,
                            const char *folder, sinus_error *error) {
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, by_name);
    if (count < 0) {
        return FAIL_FILE(error, folder, "list");
    }
    size_t before = records->count;
    sinus_status status = SINUS_OK;
    for (int i = 0; i < count; i++) {
        if (status == SINUS_OK) {
            status = add_if_annotated(records, source, folder, entries[i]->d_name, error);
        }
        free(entries[i]);
    }
    free(entries);
    if (status == SINUS_OK && records->count == before) {
        return FAIL_INPUT(error, "%s: holds no WFDB record with a .%s file", folder,
                          *source->annotator ? source->annotator : "hea");
    }
    return status;
}

/* Each line is a record's name, a comma and a label of one character. */
static sinus_status add_lines(struct records *records, const struct data_source *source,
                              const char *folder, char *text, sinus_error *error) {
    text += text_mark_length(text, strlen(text));
    char *rest;
    for (char *line = strtok_r(text, "\r\n", &rest); line; line = strtok_r(NULL, "\r\n", &rest)) {
        char *comma = strchr(line, ',');
        if (!comma || comma == line || strlen(comma) != 2) {
            return FAIL_INPUT(error, "\"%.40s\" is not a record's name, a comma and one letter",
                              line);
        }
        *comma = '\0';
        if (!source->records || lists(source->records, line)) {
            TRY(add(records, source, folder, line, strlen(line), error));
            records->items[records->count - 1].label = comma[1];
        }
    }
    return SINUS_OK;
}

static sinus_status add_referenced(struct records *records, const struct data_source *source,
                                   const char *folder, sinus_error *error) {
    char *path = text_format("%s/%s", folder, source->reference);
    char *text = NULL;
    size_t size;
    size_t before = records->count;
    sinus_status status = path ? file_read(path, 1 << 24, &text, &size, error) : FAIL_MEMORY(error);
    if (status == SINUS_OK) {
        status = error_at(add_lines(records, source, folder, text, error), error, path);
    }
    if (status == SINUS_OK &&
        records->count - before < size_max(json_array_size(source->records), 1)) {
        status = FAIL_INPUT(error, "%s: does not label the records that the recipe needs", path);
    }
    free(text);
    free(path);
    return status;
}

/* A misspelt name would let one patient into both sides of a split. */
static sinus_status check_groups(const struct data_source *source, const char *folder,
                                 sinus_error *error) {
    for (size_t i = 0; i < json_array_size(source->same_patient); i++) {
        json_t *group = json_array_get(source->same_patient, i);
        for (size_t j = 0; j < json_array_size(group); j++) {
            const char *name = json_string_value(json_array_get(group, j));
            char *header = text_format("%s/%s.hea", folder, name);
            bool missing = header && !file_exists(header);
            free(header);
            if (missing) {
                return FAIL_INPUT(error, "%s: has no record \"%s\", which \"same_patient\" names",
                                  folder, name);
            }
        }
    }
    return SINUS_OK;
}

static sinus_status add_source(struct records *records, const struct data_source *source,
                               const char *folder, sinus_error *error) {
    if (source->reference) {
        return add_referenced(records, source, folder, error);
    }
    for (size_t i = 0; i < json_array_size(source->records); i++) {
        const char *name = json_string_value(json_array_get(source->records, i));
        TRY(add(records, source, folder, name, strlen(name), error));
    }
    return source->records ? SINUS_OK : add_all(records, source, folder, error);
}

sinus_status records_find(const struct data_settings *data, const char *folder,
                          struct records *records, sinus_error *error) {
    for (size_t i = 0; i < data->source_count; i++) {
        char *inner = text_format("%s/%s", folder, data->sources[i].database);
        if (!inner) {
            return FAIL_MEMORY(error);
        }
        DIR *opened = opendir(inner);
        bool is_inner = opened || data->source_count > 1;
        if (opened) {
            closedir(opened);
        }
        sinus_status status =
            add_source(records, &data->sources[i], is_inner ? inner : folder, error);
        if (status == SINUS_OK) {
            status = check_groups(&data->sources[i], is_inner ? inner : folder, error);
        }
        free(inner);
        TRY(status);
    }
    return SINUS_OK;
}

void records_free(struct records *records) {
    for (size_t i = 0; i < records->count; i++) {
        free(records->items[i].path);
    }
    free(records->items);
    *records = (struct records){0};
}

json_t *records_describe(const struct records *records, const bool *left_out) {
    json_t *databases = json_array();
    json_t *names = NULL;
    int faults = 0;
    for (size_t i = 0; i < records->count && !faults; i++) {
        const struct data_source *source = records->items[i].source;
        if (i == 0 || source != records->items[i - 1].source) {
            names = json_array();
            faults = json_array_append_new(databases,
                                           json_pack("{ss ss so}", "database", source->database,
                                                     "credit", source->credit, "records", names));
        }
        if (left_out && left_out[records->items[i].patient]) {
            continue;
        }
        faults = faults || json_array_append_new(names, json_text(records->items[i].path +
                                                                  records->items[i].name_at));
    }
    if (faults) {
        json_decref(databases);
        return NULL;
    }
    return databases;
}
