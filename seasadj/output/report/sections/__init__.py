"""Each public function here returns the blocks of one section of a job's page, or none if the job lacks its table."""
