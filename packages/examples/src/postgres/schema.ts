export const SCHEMA = `
  CREATE TABLE users (id int PRIMARY KEY, name text NOT NULL);
  CREATE TABLE projects (id int PRIMARY KEY, name text NOT NULL);
  CREATE TABLE issues (
    id int PRIMARY KEY,
    project_id int NOT NULL REFERENCES projects ON DELETE CASCADE,
    assignee_id int REFERENCES users ON DELETE SET NULL,
    title text NOT NULL
  );
  CREATE TABLE comments (issue_id int NOT NULL REFERENCES issues ON DELETE CASCADE, body text NOT NULL);

  INSERT INTO users VALUES (1, 'Ann'), (2, 'Bob');
  INSERT INTO projects VALUES (1, 'Website'), (2, 'App');
  INSERT INTO issues VALUES (1, 1, 1, 'Fix the footer'), (2, 2, 2, 'Add dark mode');
  INSERT INTO comments VALUES (1, 'It overlaps'), (2, 'Yes please')`
