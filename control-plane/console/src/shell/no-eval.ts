import * as z from "zod";

// Before any schema is made: zod would try `new Function`, which the content security policy forbids and reports.
z.config({ jitless: true });
