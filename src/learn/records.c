#include "learn/records.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "io/file.h"
#include "learn/record_list.h"

struct search {
    struct records *records;
    json_t *patients, *recordings; /* from each name to its first record */
    const struct data_source *source;
    const char *folder;
};

static sinus_status first_with(json_t *firsts, const char *name, size_t *index,
                               sinus_error *error) {
    json_t *known = json_object_get(firsts, name);
    if (known) {
        *index = (size_t)json_integer_value(known);
        return SINUS_OK;
    }
    return json_object_set_new_nocheck(firsts, name, json_integer((json_int_t)*index))
               ? FAIL_MEMORY(error)
               : SINUS_OK;
}

/* A patient is known by a list's word for them, else by the path of their first record. */
static sinus_status find_patient(struct search *search, const char *patient, struct record *record,
                                 sinus_error *error) {
    const char *first = record_name(record);
    json_t *groups = search->source->same_patient;
    for (size_t i = 0; i < json_array_size(groups); i++) {
        if (names_include(json_array_get(groups, i), record_name(record))) {
            first = json_string_value(json_array_get(json_array_get(groups, i), 0));
        }
    }
    char *key = patient ? text_format("patient %s", patient)
                        : text_format("record %s/%s", search->folder, first);
    sinus_status status =
        key ? first_with(search->patients, key, &record->patient, error) : FAIL_MEMORY(error);
    free(key);
    return status;
}

/* The real path of a record's header, its only file, or the annotations of a night that has no
 * signal. NULL if there is none. The caller frees it. */
static char *real_file(const char *path, const char *annotator) {
    const char *const endings[] = {"hea", "", annotator};
    char *real = NULL;
    for (size_t i = 0; i < COUNT_OF(endings) && !real; i++) {
        char *file = text_format("%s%s%s", path, *endings[i] ? "." : "", endings[i]);
        real = file && file_exists(file) ? realpath(file, NULL) : NULL;
        free(file);
    }
    return real;
}

/* By the file itself, however its path is spelt. */
static sinus_status find_recording(struct search *search, struct record *record,
                                   sinus_error *error) {
    char *file = real_file(record->path, record->source->annotator);
    sinus_status status = file ? first_with(search->recordings, file, &record->recording, error)
                               : FAIL_INPUT(error, "%s: no such recording", record->path);
    free(file);
    return status;
}

static sinus_status add(struct search *search, const struct list_row *row, sinus_error *error) {
    struct records *records = search->records;
    size_t index = records->count;
    int length = (int)(strlen(row->file) - (text_ends_with(row->file, ".hea") ? 4 : 0));
    bool absolute = row->file[0] == '/';
    struct record made = {.source = search->source,
                          .name_at = absolute ? 0 : strlen(search->folder) + 1,
                          .patient = index,
                          .recording = index,
                          .start_s = row->start_s,
                          .end_s = row->end_s};
    if (!LIST_APPEND(records, made)) {
        return FAIL_MEMORY(error);
    }
    struct record *record = &records->items[index];
    record->path = absolute ? text_format("%.*s", length, row->file)
                            : text_format("%s/%.*s", search->folder, length, row->file);
    record->label = row->label ? strdup(row->label) : NULL;
    if (!record->path || (row->label && !record->label)) {
        return FAIL_MEMORY(error);
    }
    TRY(find_patient(search, row->patient, record, error));
    TRY(find_recording(search, record, error));
    return records->items[record->recording].patient == record->patient
               ? SINUS_OK
               : FAIL_INPUT(error, "\"%s\" is given to two patients", row->file);
}

static sinus_status add_row(void *context, const struct list_row *row, sinus_error *error) {
    struct search *search = context;
    json_t *wanted = search->source->records;
    return !wanted || names_include(wanted, row->file) ? add(search, row, error) : SINUS_OK;
}

static sinus_status add_listed(struct search *search, sinus_error *error) {
    const struct data_source *source = search->source;
    char *path =
        text_format("%s/%s", search->folder, source->list ? source->list : source->reference);
    size_t before = search->records->count;
    sinus_status status = path ? record_list_read(path, source->list ? list_headed : list_reference,
                                                  add_row, search, error)
                               : FAIL_MEMORY(error);
    if (status == SINUS_OK &&
        search->records->count - before < size_max(json_array_size(source->records), 1)) {
        status = FAIL_INPUT(error, "%s: does not list the records that the recipe needs", path);
    }
    free(path);
    return status;
}

static bool has_file(const struct search *search, const char *name, size_t length,
                     const char *ending) {
    char *path = text_format("%s/%.*s.%s", search->folder, (int)length, name, ending);
    bool exists = path && file_exists(path);
    free(path);
    return exists;
}

/* Not alphasort, whose order follows the locale. */
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static sinus_status add_folder(struct search *search, const char *person, sinus_error *error);

static sinus_status add_entry(struct search *search, const char *person, const char *entry,
                              sinus_error *error) {
    char *name = person ? text_format("%s/%s", person, entry) : strdup(entry);
    char *path = name ? text_format("%s/%s", search->folder, name) : NULL;
    const char *annotator = search->source->annotator;
    sinus_status status = path ? SINUS_OK : FAIL_MEMORY(error);
    if (path && search->source->subfolders && !person) {
        status = file_exists(path) ? SINUS_OK : add_folder(search, entry, error);
    } else if (path && text_ends_with(name, ".hea") &&
               (!*annotator || has_file(search, name, strlen(name) - strlen(".hea"), annotator))) {
        status = add(search, &(struct list_row){name, person, person, 0, INFINITY}, error);
    }
    free(name);
    free(path);
    return status;
}

/* The source's folder, or that of one person within it. */
static sinus_status add_folder(struct search *search, const char *person, sinus_error *error) {
    char *path = text_format("%s%s%s", search->folder, person ? "/" : "", person ? person : "");
    if (!path) {
        return FAIL_MEMORY(error);
    }
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, by_name);
    sinus_status status = count < 0 ? FAIL_FILE(error, path, "list") : SINUS_OK;
    for (int i = 0; i < count; i++) {
        if (status == SINUS_OK && entries[i]->d_name[0] != '.') {
            status = add_entry(search, person, entries[i]->d_name, error);
        }
        free(entries[i]);
    }
    free(entries);
    free(path);
    return status;
}

static bool has_record(const struct search *search, const char *name) {
    char *path = text_format("%s/%s", search->folder, name);
    char *file = path ? real_file(path, search->source->annotator) : NULL;
    bool exists = file != NULL;
    free(path);
    free(file);
    return exists;
}

/* The first of `names` whose record is present, or absent; NULL if there is none. */
static const char *first_that(const struct search *search, json_t *names, bool is_present) {
    for (size_t i = 0; i < json_array_size(names); i++) {
        json_t *item = json_array_get(names, i);
        const char *name =
            json_is_array(item) ? first_that(search, item, is_present) : json_string_value(item);
        if (name && has_record(search, name) == is_present) {
            return name;
        }
    }
    return NULL;
}

static sinus_status add_source(struct search *search, sinus_error *error) {
    const struct data_source *source = search->source;
    if (source->list) {
        return add_listed(search, error);
    }
    size_t before = search->records->count;
    if (source->reference) {
        TRY(add_listed(search, error));
    } else if (!source->records) {
        TRY(add_folder(search, NULL, error));
    }
    for (size_t i = 0; !source->reference && i < json_array_size(source->records); i++) {
        const char *name = json_string_value(json_array_get(source->records, i));
        TRY(add(search, &(struct list_row){.file = name, .end_s = INFINITY}, error));
    }
    if (search->records->count == before) {
        return FAIL_INPUT(error, "%s: holds no %sWFDB record with a .%s file", search->folder,
                          source->subfolders ? "folder with a " : "",
                          *source->annotator ? source->annotator : "hea");
    }
    /* A misspelt name would let one patient into both sides of a split. */
    const char *missing = first_that(search, source->same_patient, false);
    return missing ? FAIL_INPUT(error, "%s: has no record \"%s\", which \"same_patient\" names",
                                search->folder, missing)
                   : SINUS_OK;
}

/* The user's data is read as the recipe reads its first source, but gets none of its credit. */
static sinus_status add_own(struct search *search, const struct data_source *like, const char *list,
                            sinus_error *error) {
    struct data_source *own = search->records->own = malloc(sizeof *own);
    if (!own) {
        return FAIL_MEMORY(error);
    }
    *own = (struct data_source){.database = "own",
                                .list = list,
                                .read = like->read,
                                .annotator = like->annotator,
                                .credit = ""};
    search->source = own;
    sinus_status status = add_source(search, error);
    own->list = NULL; /* its text is the caller's */
    return status;
}

static sinus_status add_own_list(struct search *search, const struct data_source *like,
                                 const char *path, sinus_error *error) {
    const char *slash = strrchr(path, '/');
    char *folder = slash ? text_format("%.*s", (int)(slash - path), path) : strdup(".");
    search->folder = folder;
    sinus_status status =
        folder ? add_own(search, like, slash ? slash + 1 : path, error) : FAIL_MEMORY(error);
    free(folder);
    return status;
}

static bool is_folder(const char *path) {
    DIR *opened = opendir(path);
    return opened && closedir(opened) == 0;
}

/* A folder is the user's own if it has none of the records that the recipe names. */
static sinus_status add_whole_folder(struct search *search, sinus_error *error) {
    const struct data_source *source = search->source;
    bool is_own = (source->records || source->same_patient) && !source->reference &&
                  !source->list && !first_that(search, source->records, true) &&
                  !first_that(search, source->same_patient, true);
    return is_own ? add_own(search, source, NULL, error) : add_source(search, error);
}

static sinus_status add_sources(struct search *search, const struct data_settings *data,
                                const char *place, sinus_error *error) {
    size_t required = 0;
    for (size_t i = 0; i < data->source_count; i++) {
        required += !data->sources[i].optional;
    }
    for (size_t i = 0; i < data->source_count; i++) {
        search->source = &data->sources[i];
        char *inner = text_format("%s/%s", place, search->source->database);
        if (!inner) {
            return FAIL_MEMORY(error);
        }
        bool is_inner = is_folder(inner);
        sinus_status status = SINUS_OK;
        if (is_inner || !search->source->optional) {
            search->folder = is_inner || required > 1 ? inner : place;
            status = search->folder == inner ? add_source(search, error)
                                             : add_whole_folder(search, error);
        }
        free(inner);
        TRY(status);
    }
    return search->records->count
               ? SINUS_OK
               : FAIL_INPUT(error, "%s: holds none of the recipe's databases", place);
}

sinus_status records_find(const struct data_settings *data, const char *place,
                          struct records *records, sinus_error *error) {
    struct search search = {records, json_object(), json_object(), NULL, NULL};
    sinus_status status = !search.patients || !search.recordings ? FAIL_MEMORY(error)
                          : file_exists(place) ? add_own_list(&search, data->sources, place, error)
                                               : add_sources(&search, data, place, error);
    json_decref(search.patients);
    json_decref(search.recordings);
    return status;
}

void records_free(struct records *records) {
    for (size_t i = 0; i < records->count; i++) {
        free(records->items[i].path);
        free(records->items[i].label);
    }
    free(records->items);
    free(records->own);
    *records = (struct records){0};
}

json_t *records_describe(const struct records *records, const bool *left_out) {
    json_t *databases = json_array();
    json_t *names = NULL;
    int faults = 0;
    for (size_t i = 0; i < records->count && !faults; i++) {
        const struct record *record = &records->items[i];
        const struct data_source *source = record->source;
        if (!source) {
            continue; /* examples that came from memory */
        }
        if (i == 0 || source != records->items[i - 1].source) {
            names = json_array();
            faults = json_array_append_new(databases,
                                           json_pack("{ss ss so}", "database", source->database,
                                                     "credit", source->credit, "records", names));
        }
        if (record->recording == i && !(left_out && left_out[i])) {
            faults = faults || json_array_append_new(names, json_text(record_name(record)));
        }
    }
    if (faults) {
        json_decref(databases);
        return NULL;
    }
    return databases;
}
