CREATE TABLE `audit_log` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`at` integer NOT NULL,
	`tenant` text,
	`environment` text,
	`actor` text NOT NULL,
	`action` text NOT NULL,
	`target` text NOT NULL,
	`detail` text NOT NULL,
	`request_id` text
);
--> statement-breakpoint
CREATE INDEX `audit_log_by_scope` ON `audit_log` (`tenant`,`environment`);--> statement-breakpoint
CREATE TABLE `deployments` (
	`id` integer PRIMARY KEY AUTOINCREMENT NOT NULL,
	`tenant` text NOT NULL,
	`environment` text NOT NULL,
	`version` text NOT NULL,
	`hash` text NOT NULL,
	`size_bytes` integer NOT NULL,
	`status` text NOT NULL,
	`touched_at` integer NOT NULL,
	`replaced` text,
	`created_by` text NOT NULL,
	`created_at` integer NOT NULL,
	`promoted_at` integer,
	`workflows` text NOT NULL,
	`manifest` text
);
--> statement-breakpoint
CREATE UNIQUE INDEX `deployments_by_version` ON `deployments` (`tenant`,`environment`,`version`);--> statement-breakpoint
CREATE INDEX `deployments_by_touch` ON `deployments` (`touched_at`);--> statement-breakpoint
CREATE TABLE `nonces` (
	`tenant` text NOT NULL,
	`environment` text NOT NULL,
	`nonce` text NOT NULL,
	`expires_at` integer NOT NULL,
	PRIMARY KEY(`tenant`, `environment`, `nonce`)
);
--> statement-breakpoint
CREATE INDEX `nonces_by_expiry` ON `nonces` (`expires_at`);--> statement-breakpoint
CREATE TABLE `fleets` (
	`id` text PRIMARY KEY NOT NULL,
	`target` text NOT NULL,
	`secret` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `stored_answers` (
	`owner` text NOT NULL,
	`request` text NOT NULL,
	`caller` text NOT NULL,
	`answer` text,
	`expires_at` integer NOT NULL,
	PRIMARY KEY(`owner`, `request`)
);
--> statement-breakpoint
CREATE INDEX `stored_answers_by_expiry` ON `stored_answers` (`expires_at`);--> statement-breakpoint
CREATE TABLE `job_runs` (
	`seq` integer PRIMARY KEY NOT NULL,
	`job_id` text NOT NULL,
	`run_id` text NOT NULL,
	`workflow_id` text NOT NULL
);
--> statement-breakpoint
CREATE INDEX `job_runs_by_job` ON `job_runs` (`job_id`);--> statement-breakpoint
CREATE TABLE `jobs` (
	`id` text PRIMARY KEY NOT NULL,
	`scope` text NOT NULL,
	`action` text NOT NULL,
	`filter` text NOT NULL,
	`workflow_version` text,
	`status` text NOT NULL,
	`total` integer NOT NULL,
	`succeeded` integer NOT NULL,
	`skipped` integer NOT NULL,
	`problems` text NOT NULL,
	`sample` text NOT NULL,
	`created_at` integer NOT NULL,
	`completed_at` integer,
	`leased_until` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `jobs_by_scope` ON `jobs` (`scope`,`created_at`);--> statement-breakpoint
CREATE INDEX `jobs_by_status` ON `jobs` (`status`,`created_at`);--> statement-breakpoint
CREATE TABLE `keys` (
	`id` text PRIMARY KEY NOT NULL,
	`tenant` text NOT NULL,
	`environment` text NOT NULL,
	`name` text NOT NULL,
	`role` text NOT NULL,
	`hash` text NOT NULL,
	`created_at` integer NOT NULL,
	`expires_at` integer,
	`last_used_at` integer,
	`revoked_at` integer
);
--> statement-breakpoint
CREATE INDEX `keys_by_scope` ON `keys` (`tenant`,`environment`);--> statement-breakpoint
CREATE TABLE `run_counts` (
	`scope` text NOT NULL,
	`workflow_id` text NOT NULL,
	`status` text NOT NULL,
	`runs` integer NOT NULL,
	`stored_bytes` integer NOT NULL,
	PRIMARY KEY(`scope`, `workflow_id`, `status`)
);
--> statement-breakpoint
CREATE TABLE `run_history` (
	`scope` text NOT NULL,
	`resolution_ms` integer NOT NULL,
	`at` integer NOT NULL,
	`workflow_id` text NOT NULL,
	`event` text NOT NULL,
	`bin` integer NOT NULL,
	`runs` integer NOT NULL,
	`total_ms` integer NOT NULL,
	PRIMARY KEY(`scope`, `resolution_ms`, `at`, `workflow_id`, `event`, `bin`)
);
--> statement-breakpoint
CREATE TABLE `run_marks` (
	`scope` text NOT NULL,
	`mark` text NOT NULL,
	`created_at` integer NOT NULL,
	`seq` integer NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `run_marks_by_mark` ON `run_marks` (`scope`,`mark`,`created_at`,`seq`);--> statement-breakpoint
CREATE TABLE `run_positions` (
	`scope` text PRIMARY KEY NOT NULL,
	`position` integer NOT NULL
);
--> statement-breakpoint
CREATE TABLE `runs` (
	`seq` integer PRIMARY KEY NOT NULL,
	`scope` text NOT NULL,
	`id` text NOT NULL,
	`revision` integer NOT NULL,
	`position` integer NOT NULL,
	`changed_at` integer NOT NULL,
	`workflow_id` text NOT NULL,
	`version` text NOT NULL,
	`status` text NOT NULL,
	`created_at` integer NOT NULL,
	`completed_at` integer,
	`sweep_at` integer NOT NULL,
	`parent` text,
	`failure` text,
	`steps` integer NOT NULL,
	`compute_ms` integer NOT NULL,
	`stored_bytes` integer NOT NULL,
	`marks` text NOT NULL,
	`run` text NOT NULL
);
--> statement-breakpoint
CREATE UNIQUE INDEX `runs_by_id` ON `runs` (`scope`,`id`);--> statement-breakpoint
CREATE INDEX `runs_by_status` ON `runs` (`scope`,`status`,`created_at`);--> statement-breakpoint
CREATE INDEX `runs_by_workflow` ON `runs` (`scope`,`workflow_id`,`status`,`created_at`);--> statement-breakpoint
CREATE INDEX `runs_by_version` ON `runs` (`scope`,`version`,`status`,`created_at`);--> statement-breakpoint
CREATE INDEX `runs_by_parent` ON `runs` (`scope`,`parent`,`status`,`created_at`) WHERE parent is not null;--> statement-breakpoint
CREATE INDEX `runs_by_failure` ON `runs` (`scope`,`failure`,`status`,`created_at`) WHERE failure is not null;--> statement-breakpoint
CREATE INDEX `runs_by_position` ON `runs` (`scope`,`position`);--> statement-breakpoint
CREATE INDEX `runs_by_sweep` ON `runs` (`scope`,`status`,`sweep_at`);--> statement-breakpoint
CREATE TABLE `usage` (
	`scope` text NOT NULL,
	`day` text NOT NULL,
	`runs` integer NOT NULL,
	`steps` integer NOT NULL,
	`compute_ms` integer NOT NULL,
	PRIMARY KEY(`scope`, `day`)
);
--> statement-breakpoint
CREATE TABLE `sessions` (
	`hash` text PRIMARY KEY NOT NULL,
	`key_id` text NOT NULL,
	`expires_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `sessions_by_expiry` ON `sessions` (`expires_at`);--> statement-breakpoint
CREATE TABLE `environments` (
	`tenant` text NOT NULL,
	`environment` text NOT NULL,
	`status` text NOT NULL,
	`signing_secret` text NOT NULL,
	`previous_secret` text,
	`previous_expires_at` integer,
	`retention_ms` integer NOT NULL,
	`current_version` text,
	`revision` integer DEFAULT 0 NOT NULL,
	`activated_revision` integer DEFAULT 0 NOT NULL,
	`created_at` integer NOT NULL,
	`deleted_at` integer,
	PRIMARY KEY(`tenant`, `environment`)
);
--> statement-breakpoint
CREATE INDEX `environments_to_activate` ON `environments` (`revision`) WHERE activated_revision < revision;--> statement-breakpoint
CREATE INDEX `environments_to_remove` ON `environments` (`deleted_at`) WHERE deleted_at is not null;--> statement-breakpoint
CREATE TABLE `tenants` (
	`name` text PRIMARY KEY NOT NULL,
	`status` text NOT NULL,
	`quotas` text NOT NULL,
	`fleet` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `tenants_by_fleet` ON `tenants` (`fleet`);--> statement-breakpoint
CREATE INDEX `tenants_by_status` ON `tenants` (`status`);--> statement-breakpoint
CREATE TABLE `variables` (
	`tenant` text NOT NULL,
	`environment` text NOT NULL,
	`name` text NOT NULL,
	`size_bytes` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`value` text NOT NULL,
	PRIMARY KEY(`tenant`, `environment`, `name`)
);
