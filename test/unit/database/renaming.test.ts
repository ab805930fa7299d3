import { expect, test } from 'vitest';
import { Renaming } from '../../../core/services/database/entrance/renaming.ts';

function renamed(sql: string) {
  const renaming = new Renaming('own', () => undefined);
  renaming.choose('blog');
  return renaming.inSql(sql).replace(/ +/g, ' ');
}

test.each([
  ['USE blog', 'USE `own`'],
  ['use `any other`;', 'use `own`;'],
  ['CREATE DATABASE IF NOT EXISTS blog CHARSET utf8', 'CREATE DATABASE IF NOT EXISTS `own` CHARSET utf8'],
  ['SHOW FULL TABLES FROM `blog` LIKE "a"', 'SHOW FULL TABLES FROM `own` LIKE "a"'],
  ['SELECT 1 FROM blog.a JOIN `blog`.`b`', 'SELECT 1 FROM `own`.a JOIN `own`.`b`'],
  ["SELECT 1 FROM t WHERE `table_schema` = 'blog'", "SELECT 1 FROM t WHERE `table_schema` = 'own'"],
  ["SELECT 1 FROM t WHERE TABLE_SCHEMA in ('blog')", "SELECT 1 FROM t WHERE TABLE_SCHEMA in ('own')"],
])('%s is about the own database', (sql, expected) => expect(renamed(sql)).toBe(expected));

test.each([
  'USE `information_schema`',
  'SELECT blog.id FROM blog',
  'SHOW COLUMNS FROM blog',
  "INSERT INTO t VALUES ('blog', 'it\\'s FROM blog.a', 'table_schema = ''blog''', \"USE blog\")",
  'SELECT 1 /* FROM blog.a */ -- FROM blog.a',
  'DROP DATABASE blog',
])('%s stays as it is', (sql) => expect(renamed(sql)).toBe(sql));
