// The PHP that runs ahead of every script.
import { ASKED_AT } from '../live/settings.ts';

/** The variables in which the prelude gets the request's facts, in parts: this name, and a number from 0 up. */
export const FACTS_VARIABLE = 'ROOST_FACTS_';

/** Keeps php.ini's auto_prepend_file, where naming the prelude overwrites it. */
export const PREPEND_SETTING = 'roost.prepend';

/** The name under which a script's own Status header travels, since over FastCGI that one sets the status. */
export const STATUS_ALIAS = 'Roost-Status';

/** The response is whole; the same, and whatever follows its headers is no part of it; the prepended file can't be read. */
export const SCRIPT_EVENTS = ['finished', 'finished-empty', 'no-prepend'] as const;

export type ScriptEvent = (typeof SCRIPT_EVENTS)[number];

/** Before PHP 8, a built-in function can't be defined anew. */
export const replacesHeaderFunctions = (version: string): boolean => parseInt(version, 10) >= 8;

/**
 * It makes a script's surroundings those of mod_php, or with the fact `asFpm` those of PHP-FPM, so that a site that
 * relies on something which only the other gives fails here as it would on its host. Written for PHP 5.6 and later.
 *
 * It reports changes to the request as log messages: `mark`, `env` or `note`, and a name and a value in hexadecimal.
 * With `event` in the second place, the name is a `ScriptEvent`.
 */
export const preludeText = (mark: string): string => String.raw`<?php
final class RoostRequest {
    public static $facts;

    public static function load() {
        for ($part = 0, $text = ''; isset($_SERVER["${FACTS_VARIABLE}$part"]); $part++) $text .= $_SERVER["${FACTS_VARIABLE}$part"];
        self::$facts = unserialize(base64_decode($text));
    }

    /** Whether the site has an auto_prepend_file of its own. */
    public static function begin() {
        if (!$facts = self::$facts) return false;
        $own = ['REQUEST_TIME_FLOAT' => 1, 'REQUEST_TIME' => 1, 'argv' => 1, 'argc' => 1];
        $_SERVER = $facts['server'] + array_intersect_key($_SERVER, ini_get('register_argc_argv') ? $own : array_slice($own, 0, 2));
        foreach ($_ENV as $name => $value) if (($_ENV[$name] = getenv($name, true)) === false) unset($_ENV[$name]);
        if (isset($facts['asFpm']) && stripos(ini_get('variables_order'), 'E') !== false) $_ENV = $facts['env'] + $_ENV;
        if (function_exists('putenv'))
            foreach ($facts['env'] as $name => $value) if (getenv($name) !== $value) putenv("$name=$value");
        if (isset($facts['given'])) $_ENV = $facts['given'] + $_ENV;
        if ($facts['status'] !== '200' && !isset($facts['asFpm'])) http_response_code((int) $facts['status']);
        if (PHP_SAPI !== 'wasm') header_register_callback('RoostRequest::renameStatus');
        // WordPress adopts the hooks that it finds here when it starts.
        if (isset($facts['own']))
            $GLOBALS['wp_filter']['requests-requests.before_request'][PHP_INT_MAX][] = ['function' => 'RoostRequest::keepLocal', 'accepted_args' => 5];
        if (isset($facts['showsSource'])) {
            highlight_file($_SERVER['SCRIPT_FILENAME']);
            exit;
        }
        self::$facts += ['prepend' => get_cfg_var(PHP_SAPI === 'fpm-fcgi' ? 'auto_prepend_file' : '${PREPEND_SETTING}')];
        return self::$facts['prepend'] && self::canRead(self::$facts['prepend']);
    }

    /** Otherwise it ends the request as PHP does, where require would blame this file. */
    private static function canRead($file) {
        if (!function_exists('fopen') || @fopen($file, 'r', true)) return true;
        self::report('event', 'no-prepend', $file);
        $text = "Failed opening required '$file' (include_path='" . ini_get('include_path') . "')";
        if (!preg_match('/^(1|on|yes|true|stdout)$/i', ini_get('display_errors'))) header('HTTP/1.0 500 Internal Server Error');
        else echo "\nFatal error: ", ini_get('html_errors') ? htmlspecialchars($text) : $text, " in Unknown on line 0\n";
        exit(255);
    }

    /** PHP-FPM's own would have the server take the process for idle. */
    public static function finish() {
        if (isset(self::$facts['isFinished'])) return false;
        while (ob_get_level() > 0 && @ob_end_flush());
        if (!headers_sent()) {
            self::report('event', 'finished-empty', '');
            // Only output makes PHP send the headers.
            echo ' ';
        }
        flush();
        self::report('event', 'finished', '');
        flush();
        return self::$facts['isFinished'] = true;
    }

    /** Sends WordPress's request for the live address to the local copy. After a redirect it runs again, on the same headers. */
    public static function keepLocal(&$url, &$headers, &$data, &$type, &$options) {
        $own = self::$facts['own'];
        if (preg_match($own['pattern'], $url, $origin)) {
            $url = $own['listener'] . substr($url, strlen($origin[0]));
            $headers = ['Host' => $own['host'], '${ASKED_AT}' => $origin[0]] + array_diff_key((array) $headers, ['host' => 1]);
            $options = ['verify' => false, 'verifyname' => false] + $options + ['roost_before' => $options];
        } elseif (isset($headers['${ASKED_AT}']) && strpos($url, $own['listener'] . '/') !== 0) {
            unset($headers['Host'], $headers['${ASKED_AT}']);
            foreach (['verify', 'verifyname'] as $name) $options[$name] = $options['roost_before'][$name];
        }
    }

    public static function renameStatus() {
        // PHP-FPM picks between a Status header and any other status as this PHP does.
        if (isset(self::$facts['asFpm']) && http_response_code() !== 200) return;
        foreach (preg_grep('/^status:/i', headers_list()) as $line) {
            header_remove('Status');
            header('${STATUS_ALIAS}:' . substr($line, 7), false);
        }
    }

    /** Apache's tables ignore the case of names. */
    public static function get($table, $name) {
        $entries = array_change_key_case(self::$facts[$table]);
        return isset($entries[strtolower($name)]) ? $entries[strtolower($name)] : false;
    }

    public static function set($table, $name, $value) {
        self::$facts[$table] = array_change_key_case(self::$facts[$table]);
        self::$facts[$table][strtolower($name)] = (string) $value;
        self::report($table, $name, $value);
    }

    private static function report($table, $name, $value) {
        if (function_exists('error_log')) error_log("${mark} $table " . bin2hex($name) . ' ' . bin2hex($value) . ' .', 4);
    }

    /** Connects to the site's database in place of one on this machine, whichever way the script spells that. */
    public static function connect($mysql, $host, $user, #[\SensitiveParameter]
        $password, $database, $port, $socket, $flags) {
        $login = isset(self::$facts['database']) ? self::$facts['database'] : [];
        if ($login && preg_match('/^(p:)?(localhost|127\.0\.0\.1|\[?::1\]?|)(?::(\d+)|:\/.*)?()$/i', (string) $host, $parts)) {
            $asked = (int) $parts[3] ?: (int) $port ?: 3306;
            if (!strcasecmp($parts[2] ?: 'localhost', 'localhost') || in_array($asked, explode(',', $login['expectedPorts']))) {
                extract($login);
                $host = $parts[1] . $host;
            }
        }
        return $mysql->real_connect($host, $user, $password, $database, $port === null ? null : (int) $port, $socket, $flags);
    }

    /** The embedded PHP makes up an address for every name, unless it asks the machine. */
    public static function lookUp($name) {
        return json_decode(post_message_to_js(bin2hex($name))) ?: false;
    }
}
RoostRequest::load();
if (!function_exists('getallheaders')) {
    function getallheaders() { return RoostRequest::$facts['headers']; }
}
if (!function_exists('apache_request_headers')) {
    function apache_request_headers() { return RoostRequest::$facts['headers']; }
}
if (isset(RoostRequest::$facts['asFpm']) && (PHP_VERSION_ID >= 80000 || PHP_SAPI !== 'fpm-fcgi')) {
    function fastcgi_finish_request() { return RoostRequest::finish(); }
}
if (!isset(RoostRequest::$facts['asFpm']) && !function_exists('apache_response_headers')) {
    function apache_response_headers() {
        $headers = [];
        foreach (headers_list() as $line) if (count($parts = explode(':', $line, 2)) === 2) $headers[$parts[0]] = ltrim($parts[1]);
        return $headers;
    }
}
if (!isset(RoostRequest::$facts['asFpm']) && !function_exists('apache_get_modules')) {
    function apache_get_modules() { return explode(' ', RoostRequest::$facts['modules']); }
    function apache_get_version() { return RoostRequest::get('env', 'SERVER_SOFTWARE'); }
    function apache_getenv($variable, $walk_to_top = false) { return RoostRequest::get('env', $variable); }
    function apache_setenv($variable, $value, $walk_to_top = false) {
        RoostRequest::set('env', $variable, $value);
        if (function_exists('putenv')) putenv("$variable=$value");
        return true;
    }
    function apache_note($note_name, $note_value = null) {
        $earlier = RoostRequest::get('note', $note_name);
        if ($note_value !== null) RoostRequest::set('note', $note_name, $note_value);
        return $earlier;
    }
}
if (extension_loaded('mysqli') && !function_exists('mysqli_connect') && !function_exists('mysqli_real_connect')) {
    function mysqli_real_connect($mysql, $hostname = null, $username = null, #[\SensitiveParameter]
        $password = null, $database = null, $port = null, $socket = null, $flags = 0) {
        return RoostRequest::connect($mysql, $hostname, $username, $password, $database, $port, $socket, (int) $flags);
    }
    function mysqli_connect($hostname = null, $username = null, #[\SensitiveParameter]
        $password = null, $database = null, $port = null, $socket = null) {
        return RoostRequest::connect($mysql = mysqli_init(), $hostname, $username, $password, $database, $port, $socket, 0) ? $mysql : false;
    }
}
if (PHP_SAPI === 'wasm') {
    function gethostbynamel($hostname) { return RoostRequest::lookUp($hostname); }
    function gethostbyname($hostname) { return ($found = RoostRequest::lookUp($hostname)) ? $found[0] : $hostname; }
}
if (RoostRequest::begin()) require RoostRequest::$facts['prepend'];
`;
