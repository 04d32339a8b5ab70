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
CREATE TABLE `tenants` (
	`name` text PRIMARY KEY NOT NULL,
	`status` text NOT NULL,
	`quotas` text NOT NULL,
	`fleet` text NOT NULL,
	`created_at` integer NOT NULL
);
--> statement-breakpoint
CREATE INDEX `tenants_by_fleet` ON `tenants` (`fleet`);--> statement-breakpoint
CREATE TABLE `variables` (
	`tenant` text NOT NULL,
	`environment` text NOT NULL,
	`name` text NOT NULL,
	`size_bytes` integer NOT NULL,
	`updated_at` integer NOT NULL,
	`value` text NOT NULL,
	PRIMARY KEY(`tenant`, `environment`, `name`)
);
