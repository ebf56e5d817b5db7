# The taint check, and the C library. Names such as `__printf_chk` are what
# _FORTIFY_SOURCE turns calls into. A leading `__builtin_` is ignored.

checks:
  - name: taint
    order: [untainted < tainted]
    textOnly: true

sources:
  - {names: [main], value: 1, entry: true, description: the command line}
  - {names: [main], value: 2, entry: true, description: the environment}
  - {names: [getenv], description: the environment}
  - {names: [getenv_s], value: 1, description: the environment}
  - names: [fgets, fgetws, fread, gets, gets_s, __fgets_chk, __fread_chk]
    value: 0
    description: a file
  - {names: [fgetc, getc, getchar, fgetwc, getwc, getwchar], description: a file}
  - {names: [scanf, wscanf], value: 1..., description: a file}
  - {names: [fscanf, fwscanf], value: 2..., description: a file}
  - {names: [vscanf], value: "*1", description: a file}
  - {names: [vfscanf], value: "*2", description: a file}

sinks:
  - {names: [system], value: 0, description: a command}
  - names: [printf, vprintf, wprintf, vwprintf, scanf, vscanf, wscanf]
    value: 0
    description: a format string
  - names: [fprintf, vfprintf, sprintf, vsprintf, fwprintf, vfwprintf, fscanf,
            vfscanf, fwscanf, sscanf, vsscanf, __printf_chk, __vprintf_chk]
    value: 1
    description: a format string
  - names: [snprintf, vsnprintf, swprintf, vswprintf, __fprintf_chk,
            __vfprintf_chk]
    value: 2
    description: a format string
  - {names: [__sprintf_chk, __vsprintf_chk], value: 3, description: a format string}
  - {names: [__snprintf_chk, __vsnprintf_chk], value: 4, description: a format string}

flows:
  # Formatted input and output.
  - {names: [printf, wprintf], printFormat: 0}
  - {names: [fprintf, fwprintf, __printf_chk], printFormat: 1}
  - {names: [__fprintf_chk], printFormat: 2}
  - {names: [sprintf], printFormat: 1, data: [1... -> 0]}
  - {names: [snprintf, swprintf], printFormat: 2, data: [2... -> 0]}
  - {names: [__sprintf_chk], printFormat: 3, data: [3... -> 0]}
  - {names: [__snprintf_chk], printFormat: 4, data: [4... -> 0]}
  - {names: [vsprintf], data: [1... -> 0]}
  - {names: [vsnprintf, vswprintf], data: [2... -> 0]}
  - {names: [__vsprintf_chk], data: [3... -> 0]}
  - {names: [__vsnprintf_chk], data: [4... -> 0]}
  - {names: [scanf, wscanf], scanFormat: 0}
  - {names: [fscanf, fwscanf], scanFormat: 1}
  - {names: [sscanf], scanFormat: 1, data: [0 -> 2...]}
  - {names: [vsscanf], data: [0 -> *2]}
  - {names: [strftime], data: [2 -> 0]}
  - {names: [fgets, fgetws, gets, gets_s, __fgets_chk], pointers: [0 -> result]}

  # Strings.
  - names: [strcpy, strncpy, strcat, strncat, wcscpy, wcsncpy, wcscat, wcsncat,
            memset, __strcpy_chk, __strncpy_chk, __strcat_chk, __strncat_chk,
            __memset_chk]
    data: [1 -> 0]
    pointers: [0 -> result]
  - {names: [strxfrm, mbstowcs, wcstombs, mbtowc, wctomb], data: [1 -> 0]}
  - {names: [strcpy_s, strcat_s, strncpy_s, strncat_s], data: [2 -> 0]}
  - {names: [strdup, strndup, wcsdup], data: [0 -> result]}
  - names: [strchr, strrchr, strstr, strpbrk, memchr, char_memchr, wcschr,
            wcsrchr, wcsstr, wcspbrk, wmemchr]
    pointers: [0 -> result]
  - {names: [strtok], pointers: [0 -> *state, "*state -> result"]}
  - {names: [tolower, toupper, towlower, towupper], data: [0 -> result]}

  # Numbers.
  - {names: [atoi, atol, atoll, atof], numbers: [0 -> result]}
  - names: [strtol, strtoll, strtoul, strtoull, strtod, strtof, strtold,
            strtoimax, strtoumax]
    numbers: [0 -> result]
    pointers: [0 -> *1]

  # Memory.
  - names: [memcpy, memmove, wmemcpy, wmemmove, __memcpy_chk, __memmove_chk]
    objects: [1 -> 0]
    pointers: [0 -> result]
  - {names: [realloc], objects: [0 -> result]}
  - {names: [bsearch], pointers: [1 -> result]}
