// The server's error numbers, by what they mean to an import. MariaDB and MySQL differ in some.
export const DUPLICATE_ROW = [1062, 1586, 1022];
/** A key or a constraint is added a second time. */
export const DUPLICATE_DEFINITION = [1061, 1068, 1826, 1005, 3822];
export const FOREIGN_KEY = [1005, 1215, 1216, 1217, 1451, 1452, 1701, 1824, 1832, 1833, 3730];
export const MISMATCHED_FOREIGN_KEY = [1005, 1215, 3780];
/** A view uses a table, a column or a function that isn't there. */
export const MISSING_DEPENDENCY = [1146, 1054, 1305, 1356, 1630];
export const DENIED = [1044, 1045, 1142, 1143, 1227, 1370];
export const UNKNOWN_VARIABLE = [1193, 1229, 1238, 1621];
export const WRONG_SETTING = [1231, 1232];
export const WRONG_TEXT = [1300, 1366];
export const VALUE_FOR_GENERATED_COLUMN = [3105, 1906];
export const ROW_TOO_LARGE = [1118];
export const SYNTAX = [1064];
export const NO_SUCH_THREAD = [1094];
export const LOCK_TIMEOUT = [1205];
