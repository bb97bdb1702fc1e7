#include "names.h"

#include <strings.h>

enum { GZIP_ENDING = sizeof ".gz" - 1 };

bool is_gzip_name(const char *path) {
    return path && strlen(path) >= GZIP_ENDING &&
           !strcasecmp(path + strlen(path) - GZIP_ENDING, ".gz");
}

size_t ending_length(const char *path) {
    const size_t length = path ? strlen(path) : 0, packed = is_gzip_name(path) ? GZIP_ENDING : 0;
    for (size_t k = length - packed; k-- && path[k] != '/';)
        if (path[k] == '.')
            return length - k;
    return packed;
}

bool has_extension(const char *path, const char *extension) {
    const size_t ending = ending_length(path), size = strlen(extension);
    return ending == 1 + size + (is_gzip_name(path) ? GZIP_ENDING : 0) &&
           !strncasecmp(path + strlen(path) - ending + 1, extension, size);
}

word_format word_format_of(const char *path) {
    for (word_format format = FORMAT_RAW; format_names[format]; format++)
        if (has_extension(path, format_names[format]))
            return format;
    return has_extension(path, "bin")                                    ? FORMAT_RAW
           : has_extension(path, "json") || has_extension(path, "jsonl") ? FORMAT_COMPACT
                                                                         : FORMAT_DEFAULT;
}

bchmin_status report_format(const char *given, const char *path, const char **chosen,
                            bchmin_error *error) {
    *chosen = given                         ? given
              : has_extension(path, "csv")  ? "csv"
              : has_extension(path, "json") ? "json"
                                            : "table";
    if (!same(*chosen, "table") && !same(*chosen, "csv") && !same(*chosen, "json"))
        return REFUSE(error, "--format '%.40s' is unknown; choose from table, csv, json", given);
    return BCHMIN_OK;
}

/* Extensions that promise one kind of file, and the formats of ours that keep the promise. Those
 * such as .txt, .bin and .log promise too little to be here. */
static const struct {
    const char *extension, *means, *kept_by, *advice;
} promises[] = {
    {"csv", "CSV", "csv", ""},
    {"npy", "a NumPy array", "npy", ""},
    {"mtx", "Matrix Market", "mtx", ""},
    {"svg", "SVG", "svg", ""},
    {"xml", "XML", "junit svg", ""},
    {"json", "JSON", "json compact masks", ""},
    {"jsonl", "JSON", "json compact masks", ""},
    {"alist", "MacKay's alist", "", "; .mtx is a sparse matrix"},
    {"qc", "a quasi-cyclic matrix", "", "; .mtx is a sparse matrix"},
    {"g", "a GAP program", "", ""},
    {"gap", "a GAP program", "", ""},
    {"magma", "a Magma program", "", ""},
    {"sage", "a Sage program", "", ""},
    {"py", "a Python program", "", "; NumPy reads .npy"},
    {"m", "a MATLAB program", "", "; MATLAB and Octave read .csv"},
    {"v", "Verilog", "", "; 'bchmin vectors' writes .memh"},
    {"sv", "SystemVerilog", "", "; 'bchmin vectors' writes .memh"},
    {"memh", "a memory file for Verilog", "memh hex", ""},
    {"coe", "a Xilinx memory file", "", ""},
    {"mif", "an Intel memory file", "", ""},
    {"c", "C", "", ""},
    {"h", "C", "", ""},
    {"tex", "TeX", "", ""},
    {"mat", "a MATLAB file", "", "; MATLAB and Octave read .csv"},
    {"npz", "a NumPy archive", "", "; NumPy reads .npy"},
    {"tsv", "tab-separated", "", "; .csv has commas"},
    {"xls", "a workbook", "", "; spreadsheets read .csv"},
    {"xlsx", "a workbook", "", "; spreadsheets read .csv"},
    {"ods", "a workbook", "", "; spreadsheets read .csv"},
    {"h5", "HDF5", "", ""},
    {"hdf5", "HDF5", "", ""},
    {"parquet", "Parquet", "", ""},
    {"feather", "Feather", "", ""},
    {"pkl", "a pickle", "", ""},
    {"pickle", "a pickle", "", ""},
    {"pt", "a PyTorch file", "", "; NumPy reads .npy"},
    {"rds", "an R file", "", "; R reads .csv"},
    {"jld2", "a Julia file", "", ""},
    {"sqlite", "a database", "", ""},
    {"yaml", "YAML", "json", ""},
    {"yml", "YAML", "json", ""},
    {"toml", "TOML", "", ""},
    {"html", "HTML", "", ""},
    {"zip", "a zip archive", "", "; .gz compresses"},
    {"tar", "a tar archive", "", "; .gz compresses"},
    {"tgz", "a tar archive", "", "; .gz compresses"},
    {"bz2", "bzip2", "", "; .gz compresses"},
    {"xz", "xz", "", "; .gz compresses"},
    {"7z", "a 7-Zip archive", "", "; .gz compresses"},
    {"lz4", "LZ4", "", "; .gz compresses"},
    {"zst", "Zstandard", "", "; .gz compresses"},
    {"png", "PNG", "", "; a plot is written as .svg"},
    {"jpg", "JPEG", "", "; a plot is written as .svg"},
    {"jpeg", "JPEG", "", "; a plot is written as .svg"},
    {"gif", "GIF", "", "; a plot is written as .svg"},
    {"eps", "PostScript", "", "; a plot is written as .svg"},
    {"pdf", "PDF", "", "; a plot is written as .svg"},
};

void warn_of_name(const bchmin_task *task, const char *path, const char *format) {
    for (size_t k = 0; k < LENGTH_OF(promises); k++)
        if (has_extension(path, promises[k].extension) && !strstr(promises[k].kept_by, format))
            task_warn(task, "warning: %.300s is written in the format %s, and is not %s%s", path,
                      format, promises[k].means, promises[k].advice);
}
