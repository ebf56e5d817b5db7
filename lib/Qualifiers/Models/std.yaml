# The C++ library by header, as libstdc++ and libc++ have it. A string, a view,
# a path or a stream stands for the text in it. Containers, smart pointers and
# algorithms need no model, since their bodies are in headers, except for the
# few parts that are out of line. A template takes a C string by reference, which
# is why some flows start from `*0...` too.

sources:
  - {names: [std::cin, std::wcin], kind: files, description: a file}
  - names: [std::basic_ifstream::basic_ifstream, std::basic_fstream::basic_fstream,
            std::basic_filebuf::basic_filebuf]
    value: this
    kind: files
    description: a file
  - names: [std::filesystem::directory_iterator::operator*,
            std::filesystem::directory_iterator::operator->,
            std::filesystem::recursive_directory_iterator::operator*,
            std::filesystem::recursive_directory_iterator::operator->,
            std::filesystem::read_symlink]
    kind: files
    description: a folder

sinks:
  - {names: [std::vformat, std::runtime_format], value: 0, cwe: 134, description: a format string}
  - {names: [std::vformat_to], value: 1, cwe: 134, description: a format string}
  - names: [std::basic_ifstream::basic_ifstream, std::basic_ifstream::open,
            std::basic_ofstream::basic_ofstream, std::basic_ofstream::open,
            std::basic_fstream::basic_fstream, std::basic_fstream::open,
            std::basic_filebuf::open, std::filesystem::remove,
            std::filesystem::remove_all, std::filesystem::create_directory,
            std::filesystem::create_directories, std::filesystem::permissions,
            std::filesystem::resize_file, std::filesystem::rename,
            std::filesystem::copy, std::filesystem::copy_file]
    value: 0
    check: taint-path
    cwe: 22
    description: a path
  - names: [std::filesystem::rename, std::filesystem::copy,
            std::filesystem::copy_file, std::filesystem::create_symlink,
            std::filesystem::create_hard_link]
    value: 1
    check: taint-path
    cwe: 22
    description: a path

flows:
  # Any other method neither takes nor gives text.
  - names: ["std::basic_string::*", "std::basic_string_view::*",
            "std::basic_istream::*", "std::basic_ostream::*",
            "std::basic_ios::*", "std::filesystem::path::*",
            "std::filesystem::directory_entry::*"]

  # <string>, <string_view>.
  - names: [std::basic_string::basic_string, std::basic_string::operator=,
            std::basic_string::operator+=, std::basic_string::assign,
            std::basic_string::append, std::basic_string::insert,
            std::basic_string::replace, std::basic_string::push_back,
            std::basic_string_view::basic_string_view]
    texts: [0... -> this, "*0....__normal_iterator::_M_current -> this",
            "*0....__wrap_iter::__i_ -> this"]
    pointers: [this -> result]
  - names: [std::basic_string::push_back, std::basic_string::operator+=,
            std::basic_string::operator=]
    data: [0 -> this]
  - names: [std::basic_string::operator=, std::basic_string::assign,
            std::basic_string::clear]
    overwrites: [this]
  - names: [std::basic_string::c_str, std::basic_string::data,
            "std::basic_string::operator[]", std::basic_string::at,
            std::basic_string::front, std::basic_string::back,
            std::basic_string::erase, std::basic_string_view::data,
            "std::basic_string_view::operator[]", std::basic_string_view::at,
            std::basic_string_view::front, std::basic_string_view::back,
            std::basic_string_view::begin, std::basic_string_view::end,
            std::basic_string_view::cbegin, std::basic_string_view::cend]
    pointers: [this -> result]
  - names: [std::basic_string::begin, std::basic_string::end,
            std::basic_string::cbegin, std::basic_string::cend]
    pointers: ["this -> *result.__normal_iterator::_M_current",
               "this -> *result.__wrap_iter::__i_"]
  - names: [std::basic_string::substr, std::basic_string::operator,
            std::basic_string::begin, std::basic_string::end,
            std::basic_string::cbegin, std::basic_string::cend,
            std::basic_string::rbegin, std::basic_string::rend,
            std::basic_string::crbegin, std::basic_string::crend,
            std::basic_string_view::substr, std::basic_string_view::rbegin,
            std::basic_string_view::rend]
    data: [this -> result]
  - {names: [std::basic_string::copy, std::basic_string_view::copy], data: [this -> 0]}
  - names: [std::basic_string::swap, std::basic_string_view::swap,
            std::filesystem::path::swap]
    data: [this -> 0, 0 -> this]
    overwrites: [this, 0]
  # Iterators have this operator too, and need its body.
  - {names: [std::operator+], data: [0... -> result], partial: true}
  - names: [std::to_string, std::to_wstring, std::stoi, std::stol, std::stoll,
            std::stoul, std::stoull, std::stof, std::stod, std::stold]
    numbers: [0 -> result]

  # <charconv>, <format>, <iomanip>, <locale>.
  - {names: [std::from_chars], numbers: [0 -> 2]}
  - {names: [std::to_chars], numbers: [2 -> 0]}
  - {names: [std::format], texts: [0... & *0... -> result]}
  - names: [std::format_to, std::format_to_n]
    texts: [1... & *1... -> 0, "1... & *1... -> *0.back_insert_iterator::container"]
  - {names: [std::vformat, std::make_format_args], texts: [0... & *0... -> result]}
  - {names: [std::quoted], data: [0 -> result]}
  - names: [std::wstring_convert::to_bytes, std::wstring_convert::from_bytes,
            std::ctype::widen, std::ctype::narrow, std::ctype::toupper,
            std::ctype::tolower]
    data: [0 -> result]

  # <regex>. A match stands for the text that was searched.
  - {names: [std::regex_match, std::regex_search], data: [0 -> 1]}
  - {names: [std::regex_replace], data: [0 & 2 -> result]}
  - names: ["std::match_results::operator[]", std::match_results::prefix,
            std::match_results::suffix, std::regex_iterator::operator*,
            std::regex_iterator::operator->, std::regex_token_iterator::operator*,
            std::regex_token_iterator::operator->]
    pointers: [this -> result]
  - names: [std::match_results::str, std::match_results::format,
            std::sub_match::str, std::sub_match::operator]
    data: [this -> result]
  - names: [std::regex_iterator::regex_iterator,
            std::regex_token_iterator::regex_token_iterator]
    data: [0 -> this]
  - {names: ["std::basic_regex::*", "std::regex_iterator::*", "std::regex_token_iterator::*"]}

  # <filesystem>.
  - names: [std::filesystem::path::path, std::filesystem::path::operator=,
            std::filesystem::path::assign, std::filesystem::path::operator/=,
            std::filesystem::path::append, std::filesystem::path::operator+=,
            std::filesystem::path::concat, std::filesystem::path::replace_filename,
            std::filesystem::path::replace_extension,
            std::filesystem::path::remove_filename,
            std::filesystem::path::make_preferred,
            std::filesystem::directory_entry::directory_entry,
            std::filesystem::directory_entry::operator=]
    texts: [0... & *0... -> this]
    pointers: [this -> result]
  - names: [std::filesystem::path::operator=, std::filesystem::path::assign,
            std::filesystem::path::clear]
    overwrites: [this]
  - names: [std::filesystem::path::c_str, std::filesystem::path::native,
            std::filesystem::path::iterator::operator*,
            std::filesystem::path::iterator::operator->,
            std::filesystem::directory_entry::path,
            std::filesystem::directory_entry::operator]
    pointers: [this -> result]
  - names: [std::filesystem::path::operator, std::filesystem::path::string,
            std::filesystem::path::wstring, std::filesystem::path::u8string,
            std::filesystem::path::u16string, std::filesystem::path::u32string,
            std::filesystem::path::generic_string,
            std::filesystem::path::generic_wstring,
            std::filesystem::path::generic_u8string,
            std::filesystem::path::root_name, std::filesystem::path::root_path,
            std::filesystem::path::relative_path,
            std::filesystem::path::parent_path, std::filesystem::path::filename,
            std::filesystem::path::stem, std::filesystem::path::extension,
            std::filesystem::path::lexically_normal,
            std::filesystem::path::lexically_relative,
            std::filesystem::path::lexically_proximate,
            std::filesystem::path::begin, std::filesystem::path::end]
    data: [this -> result]
  - names: [std::filesystem::operator/, std::filesystem::absolute,
            std::filesystem::canonical, std::filesystem::weakly_canonical,
            std::filesystem::relative, std::filesystem::proximate,
            std::filesystem::u8path]
    texts: [0... & *0... -> result]

  # <istream>, <ostream>, <sstream>, <streambuf>, <iterator>.
  - names: [std::basic_stringstream::basic_stringstream,
            std::basic_istringstream::basic_istringstream,
            std::basic_ostringstream::basic_ostringstream,
            std::basic_stringbuf::basic_stringbuf,
            std::basic_istream::basic_istream,
            std::istreambuf_iterator::istreambuf_iterator]
    texts: [0 -> this]
  - names: [std::basic_stringstream::str, std::basic_istringstream::str,
            std::basic_ostringstream::str, std::basic_stringbuf::str,
            std::basic_stringstream::view, std::basic_ostringstream::view]
    data: [0 -> this, this -> result]
  - names: [std::basic_ios::rdbuf, std::basic_ifstream::rdbuf,
            std::basic_fstream::rdbuf, std::basic_stringstream::rdbuf,
            std::basic_istringstream::rdbuf, std::basic_ostringstream::rdbuf,
            std::basic_istream::ignore, std::basic_istream::seekg,
            std::basic_ostream::flush]
    pointers: [this -> result]
  - names: [std::istreambuf_iterator::operator*, std::basic_streambuf::sgetc,
            std::basic_streambuf::sbumpc, std::basic_streambuf::snextc]
    data: [this -> result]
  - {names: [std::basic_streambuf::sgetn], data: [this -> 0]}
  - {names: [std::basic_streambuf::sputc, std::basic_streambuf::sputn], data: [0 -> this]}
  - names: [std::operator<<, std::filesystem::operator<<]
    data: [1 -> 0]
    pointers: [0 -> result]
  - names: [std::basic_ostream::operator<<]
    texts: [0 -> this]
    pointers: [this -> result]
  - names: [std::basic_ostream::put, std::basic_ostream::write]
    data: [0 -> this]
    pointers: [this -> result]
  - names: [std::operator>>, std::getline, std::filesystem::operator>>]
    data: [0 -> 1]
    pointers: [0 -> result]
  - names: [std::basic_istream::operator>>]
    numbers: [this -> 0]
    pointers: [this -> result]
  - names: [std::basic_istream::getline, std::basic_istream::read,
            std::basic_istream::readsome, std::basic_istream::get,
            std::basic_istream::peek]
    data: [this -> 0]
    pointers: [this -> result]

  # <stdexcept>, <system_error>.
  - names: [std::runtime_error::runtime_error, std::logic_error::logic_error,
            std::invalid_argument::invalid_argument,
            std::out_of_range::out_of_range, std::domain_error::domain_error,
            std::length_error::length_error, std::range_error::range_error,
            std::overflow_error::overflow_error,
            std::underflow_error::underflow_error,
            std::system_error::system_error,
            std::filesystem::filesystem_error::filesystem_error]
    texts: [0... -> this]
  - names: [std::exception::what, std::runtime_error::what, std::logic_error::what,
            std::filesystem::filesystem_error::what]
    data: [this -> result]

  # <thread>. libc++ calls `pthread_create` in its header.
  - names: [std::thread::_State_impl::_State_impl]
    invokes: std::thread::_State::_M_run
    partial: true

  # <map>, <set> and <list>: the links between the nodes in libstdc++.
  - names: [std::_Rb_tree_insert_and_rebalance]
    pointers: ["1 -> *3._Rb_tree_node_base::_M_parent",
               "1 -> *3._Rb_tree_node_base::_M_left",
               "1 -> *3._Rb_tree_node_base::_M_right"]
  - {names: [std::_Rb_tree_increment, std::_Rb_tree_decrement], pointers: [0 -> result]}
  - names: [std::__detail::_List_node_base::_M_hook]
    pointers: ["this -> *0._List_node_base::_M_next",
               "this -> *0._List_node_base::_M_prev"]
  - names: [std::__detail::_List_node_base::_M_transfer]
    pointers: ["0 -> *this._List_node_base::_M_next",
               "0 -> *this._List_node_base::_M_prev"]
