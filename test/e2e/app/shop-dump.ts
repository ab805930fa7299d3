export const LONG_TABLE = 'wp_woocommerce_downloadable_product_permissions_archive_2024';

const series = (length: number, one: (n: number) => string) => Array.from({ length }, (_, at) => one(at + 1));

/** What makes browsing hard: odd values, a wide table, many tables, many rows, a view and long names. */
export const SHOP_DUMP = `
CREATE TABLE article (id INT PRIMARY KEY, title VARCHAR(80), price DECIMAL(8,2), picture LONGBLOB, body LONGTEXT) DEFAULT CHARSET=utf8mb4;
INSERT INTO article VALUES
  (1, NULL, 4.50, x'89504e47', REPEAT('Long ago. ', 30000)),
  (2, '', 12.00, NULL, 'Two\\nlines'),
  (3, 'NULL', 0.99, NULL, '0x89504e47'),
  (4, '<img src=x onerror=alert(1)>', 1200.00, NULL, 'Käse 🧀');
CREATE VIEW cheap AS SELECT id, price FROM article WHERE price < 10;
CREATE TABLE orders (id INT PRIMARY KEY, customer VARCHAR(20));
INSERT INTO orders VALUES ${series(250, (n) => `(${n}, 'Customer ${n}')`).join()};
CREATE TABLE ${LONG_TABLE} (${series(60, (n) => `a_column_with_a_rather_long_name_${n} INT DEFAULT ${n}`).join()});
INSERT INTO ${LONG_TABLE} VALUES (), ();
${series(40, (n) => `CREATE TABLE wp_plugin_${n} (id INT);`).join('\n')}
`;
