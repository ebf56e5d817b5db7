# The taint checks, and the C library by header. Fortified and builtin variants,
# such as `__printf_chk`, count as the plain function.

checks:
  - name: taint
    order: [untainted < tainted]
    textOnly: true
    description: Untrusted text reaches a command or a format string
  - name: taint-sql
    refines: taint
    enabled: false
    description: Untrusted text reaches an SQL statement
  - name: taint-path
    refines: taint
    enabled: false
    description: Untrusted text reaches the path of a file
  - name: taint-dlopen
    refines: taint
    enabled: false
    description: Untrusted text names a library to load

sources:
  - {names: [main], value: 1, entry: true, kind: arguments, description: the command line}
  - {names: [main], value: 2, entry: true, kind: environment, description: the environment}
  - {names: [getenv], kind: environment, description: the environment}
  - {names: [getenv_s], value: 1, kind: environment, description: the environment}
  - {names: [fgets, fgetws, fread, gets, gets_s], value: 0, kind: files, description: a file}
  - {names: [fgetc, getc, getchar, fgetwc, getwc, getwchar], kind: files, description: a file}
  - {names: [scanf, wscanf, scanf_s], value: 1..., kind: files, description: a file}
  - {names: [fscanf, fwscanf, fscanf_s], value: 2..., kind: files, description: a file}
  - {names: [vscanf, vwscanf], value: "*1", kind: files, description: a file}
  - {names: [vfscanf, vfwscanf], value: "*2", kind: files, description: a file}

sinks:
  - {names: [system], value: 0, cwe: 78, description: a command}
  - names: [printf, vprintf, wprintf, vwprintf, scanf, vscanf, wscanf, vwscanf,
            printf_s, scanf_s]
    value: 0
    cwe: 134
    description: a format string
  - names: [fprintf, vfprintf, sprintf, vsprintf, fwprintf, vfwprintf, fscanf,
            vfscanf, fwscanf, vfwscanf, sscanf, vsscanf, swscanf, vswscanf,
            fprintf_s, fscanf_s, sscanf_s]
    value: 1
    cwe: 134
    description: a format string
  - names: [snprintf, vsnprintf, swprintf, vswprintf, sprintf_s, snprintf_s]
    value: 2
    cwe: 134
    description: a format string
  - names: [fopen, freopen, remove, rename]
    value: 0
    check: taint-path
    cwe: 22
    description: a path
  - {names: [rename, fopen_s], value: 1, check: taint-path, cwe: 22, description: a path}

flows:
  # <stdio.h> and <wchar.h>: input and output.
  - {names: [printf, wprintf, printf_s], printFormat: 0}
  - {names: [fprintf, fwprintf, fprintf_s], printFormat: 1}
  - {names: [sprintf], printFormat: 1, data: [1... -> 0], overwrites: [0]}
  - names: [snprintf, swprintf, sprintf_s, snprintf_s]
    printFormat: 2
    data: [2... -> 0]
    overwrites: [0]
  - {names: [vsprintf], data: [1... -> 0], overwrites: [0]}
  - {names: [vsnprintf, vswprintf], data: [2... -> 0], overwrites: [0]}
  - {names: [scanf, wscanf, scanf_s], scanFormat: 0}
  - {names: [fscanf, fwscanf, fscanf_s], scanFormat: 1}
  - {names: [sscanf, swscanf, sscanf_s], scanFormat: 1, data: [0 -> 2...]}
  - {names: [vsscanf, vswscanf], data: [0 -> *2]}
  - {names: [fgets, fgetws, gets, gets_s], pointers: [0 -> result]}
  # A stream stands for the text that is written to it, which a stream in memory
  # gives back.
  - {names: [fprintf, fwprintf, vfprintf, vfwprintf], data: [1... -> 0]}
  - {names: [fputs, fputws, fputc, fputwc, putc, putwc], data: [0 -> 1]}
  - {names: [fwrite], data: [0 -> 3]}
  - names: [puts, putchar, putwchar, perror, ungetc, ungetwc, fflush, fclose,
            ferror, feof, clearerr, fseek, ftell, rewind]

  # <string.h> and <wchar.h>: strings.
  - {names: [strcpy, wcscpy], data: [1 -> 0], pointers: [0 -> result], overwrites: [0]}
  - names: [strncpy, strcat, strncat, wcsncpy, wcscat, wcsncat, memset, wmemset]
    data: [1 -> 0]
    pointers: [0 -> result]
  - {names: [strcpy_s, wcscpy_s, strncpy_s, wcsncpy_s], data: [2 -> 0], overwrites: [0]}
  - {names: [strcat_s, strncat_s, wcscat_s, wcsncat_s], data: [2 -> 0]}
  - {names: [strdup, strndup, wcsdup], data: [0 -> result]}
  - names: [strchr, strrchr, strstr, strpbrk, memchr, char_memchr, wcschr,
            wcsrchr, wcsstr, wcspbrk, wmemchr]
    pointers: [0 -> result]
  - {names: [strtok], pointers: [0 -> *state, "*state -> result"]}
  - {names: [wcstok], pointers: [0 -> *2, "*2 -> result"]}
  - names: [memcpy, memmove, wmemcpy, wmemmove]
    objects: [1 -> 0]
    pointers: [0 -> result]
  - {names: [memcpy_s, memmove_s], objects: [2 -> 0]}
  - names: [strlen, strcmp, strncmp, strcoll, strspn, strcspn, memcmp, wcslen,
            wcscmp, wcsncmp, wcscoll, wcsspn, wcscspn, wmemcmp, mblen, mbrlen]

  # <stdlib.h>, <wchar.h> and <uchar.h>: between encodings.
  - names: [strxfrm, wcsxfrm, mbstowcs, wcstombs, mbtowc, wctomb, mbrtowc,
            wcrtomb, mbrtoc8, c8rtomb, mbrtoc16, c16rtomb, mbrtoc32, c32rtomb]
    data: [1 -> 0]
  - {names: [mbsrtowcs, wcsrtombs], data: ["*1 -> 0"]}

  # <ctype.h> and <wctype.h>.
  - names: [tolower, toupper, towlower, towupper, towctrans, btowc, wctob]
    data: [0 -> result]
  - names: [isalnum, isalpha, isblank, iscntrl, isdigit, isgraph, islower,
            isprint, ispunct, isspace, isupper, isxdigit, iswalnum, iswalpha,
            iswblank, iswcntrl, iswdigit, iswgraph, iswlower, iswprint,
            iswpunct, iswspace, iswupper, iswxdigit]

  # <stdlib.h> and <inttypes.h>.
  - {names: [atoi, atol, atoll, atof], numbers: [0 -> result]}
  - names: [strtol, strtoll, strtoul, strtoull, strtod, strtof, strtold,
            strtoimax, strtoumax, wcstol, wcstoll, wcstoul, wcstoull, wcstod,
            wcstof, wcstold, wcstoimax, wcstoumax]
    numbers: [0 -> result]
    pointers: [0 -> *1]
  - {names: [abs, labs, llabs, imaxabs], data: [0 -> result]}
  - {names: [malloc, calloc, aligned_alloc, free, exit]}
  - {names: [realloc], objects: [0 -> result]}
  - {names: [qsort], calls: [0 & 0 -> 3]}
  - {names: [qsort_s], calls: [0 & 0 & 4 -> 3]}
  - {names: [bsearch], pointers: [1 -> result], calls: [0 & 1 -> 4]}

  # <time.h>, <threads.h>.
  - {names: [strftime, wcsftime], data: [2 -> 0]}
  - {names: [thrd_create], calls: [2 -> 1]}
