// The PHP that runs ahead of every script.
import { ASKED_AT } from '../live/settings.ts';

/** The variables in which the prelude gets the request's facts, in parts: this name, and a number from 0 up. */
export const FACTS_VARIABLE = 'ROOST_FACTS_';

/** Keeps php.ini's auto_prepend_file, where naming the prelude overwrites it. */
export const PREPEND_SETTING = 'roost.prepend';

/** The name under which a script's own Status header travels, since over FastCGI that one sets the status. */
export const STATUS_ALIAS = 'Roost-Status';

/** Before PHP 8, a built-in function can't be defined anew. */
export const replacesHeaderFunctions = (version: string): boolean => parseInt(version, 10) >= 8;

/**
 * It makes a script's surroundings those of mod_php, so that a site that relies on something which only FastCGI gives
 * fails here as it would on its host. Written for PHP 5.6 and later.
 *
 * It reports changes to the request as log messages: `mark`, `env` or `note`, and a name and a value in hexadecimal.
 */
export const preludeText = (mark: string): string => String.raw`<?php
final class RoostRequest {
    public static $facts;

    /** Gives the site's own auto_prepend_file. */
    public static function begin() {
        for ($part = 0, $text = ''; isset($_SERVER["${FACTS_VARIABLE}$part"]); $part++) $text .= $_SERVER["${FACTS_VARIABLE}$part"];
        self::$facts = $facts = unserialize(base64_decode($text));
        if (!$facts) return false;
        $own = ['REQUEST_TIME_FLOAT' => 1, 'REQUEST_TIME' => 1, 'argv' => 1, 'argc' => 1];
        $_SERVER = $facts['server'] + array_intersect_key($_SERVER, ini_get('register_argc_argv') ? $own : array_slice($own, 0, 2));
        foreach ($_ENV as $name => $value) if (($_ENV[$name] = getenv($name, true)) === false) unset($_ENV[$name]);
        if (function_exists('putenv'))
            foreach ($facts['env'] as $name => $value) if (getenv($name) !== $value) putenv("$name=$value");
        if ($facts['status'] !== '200') http_response_code((int) $facts['status']);
        if (PHP_SAPI !== 'wasm') header_register_callback('RoostRequest::renameStatus');
        // WordPress adopts the hooks that it finds here when it starts.
        if (isset($facts['own']))
            $GLOBALS['wp_filter']['requests-requests.before_request'][PHP_INT_MAX][] = ['function' => 'RoostRequest::keepLocal', 'accepted_args' => 5];
        if (isset($facts['showsSource'])) {
            highlight_file($_SERVER['SCRIPT_FILENAME']);
            exit;
        }
        self::$facts += ['prepend' => get_cfg_var(PHP_SAPI === 'fpm-fcgi' ? 'auto_prepend_file' : '${PREPEND_SETTING}')];
        return self::$facts['prepend'];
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
        if (function_exists('error_log')) error_log("${mark} $table " . bin2hex($name) . ' ' . bin2hex($value) . ' .', 4);
    }

    /** The embedded PHP makes up an address for every name, unless it asks the machine. */
    public static function lookUp($name) {
        return json_decode(post_message_to_js(bin2hex($name))) ?: false;
    }
}
if (!function_exists('getallheaders')) {
    function getallheaders() { return RoostRequest::$facts['headers']; }
}
if (!function_exists('apache_request_headers')) {
    function apache_request_headers() { return RoostRequest::$facts['headers']; }
}
if (!function_exists('apache_response_headers')) {
    function apache_response_headers() {
        $headers = [];
        foreach (headers_list() as $line) if (count($parts = explode(':', $line, 2)) === 2) $headers[$parts[0]] = ltrim($parts[1]);
        return $headers;
    }
}
if (!function_exists('apache_get_modules')) {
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
if (PHP_SAPI === 'wasm') {
    function gethostbynamel($hostname) { return RoostRequest::lookUp($hostname); }
    function gethostbyname($hostname) { return ($found = RoostRequest::lookUp($hostname)) ? $found[0] : $hostname; }
}
if (RoostRequest::begin()) require RoostRequest::$facts['prepend'];
`;
