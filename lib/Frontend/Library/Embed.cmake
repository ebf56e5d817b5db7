# Writes OUTPUT, a C++ file that holds the text of each of FILES. A file in a
# folder is a part of the module that the folder is named after.
set(entries "")
foreach(file IN LISTS FILES)
  file(READ "${CMAKE_CURRENT_LIST_DIR}/${file}" text)
  string(REGEX MATCH "^[A-Za-z]+" module "${file}")
  string(APPEND entries
    "    {\"${module}\", \"<library>/${file}\", R\"sub(${text})sub\"},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"lib/Frontend/Library/Library.h\"

llvm::ArrayRef<subtype::frontend::LibraryFile>
subtype::frontend::getLibraryFiles() {
  static constexpr LibraryFile files[] = {
${entries}  };
  return files;
}
")
